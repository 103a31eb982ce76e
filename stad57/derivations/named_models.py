"""Models given by name, such as "ARMA(1,1) with mean mu", written out as equations."""

import re

SYMBOL = r"[-+]?[\w.\\^/²]+"
NAMED = re.compile(
    r"""(?:(?P<series>[A-Z][0-9]?)(?:\[t\]|_t)?\s*(?:is\s+(?:an?\s+)?|[:~]\s*|(?<=\s)(?=white|stationary)))?
    (?:(?:a|an|causal|invertible|and|gaussian|general|weakly|zero[- ]mean|mean[- ]zero|pure|seasonal(?=\s+(?:AR|MA)))\s+
    |stationary\s+(?=S?AR|MA))*
    (?:(?P<family>S?ARIMA|S?ARMA|S?AR|S?MA|IMA|ARI)\s*\((?P<orders>[\w\s,]+)\)
        (?:\s*[x×]?\s*\((?P<seasonal>[\d\s,]+)\))?(?:\s*[_\[{(]+(?P<period>\d+|s)[\]})]*)?
    |(?P<words>white\ noise|iid\ noise|WN|(?:seasonal\ )?random\ walk|stationary|linear\ process|trend\ plus\ noise))
    (?:\s+(?:series|process|model))?(?P<rest>.*)""",
    re.VERBOSE | re.IGNORECASE,
)
ORDERS = {"AR": "p", "MA": "q", "ARMA": "pq", "ARIMA": "pdq", "IMA": "dq", "ARI": "pd"}
OPTIONS = {"mean": "mu", "drift": "delta", "intercept": "c", "constant": "c", "variance": "sigma^2", "period": "12"}
OPTION = re.compile(rf"(?:an?\s+)?({'|'.join(OPTIONS)})\b(?:\s+(?!and\b)({SYMBOL})(?:\s*=\s*({SYMBOL}))?)?")
HIDDEN = "xi9"  # how the names of the parameters behind "stationary" begin


def write_out(clause: str, noise: str) -> list[str] | None:
    """The equations of a named model that is driven by `noise`, or None if the clause names no model."""
    if clause == "VAR(1)":
        return [f"X{i}[t] = phi{i}1 X1[t-1] + phi{i}2 X2[t-1] + W{i}[t]" for i in (1, 2)] + [
            "Cov(W1[t], W2[t]) = sigma12"
        ]
    match = NAMED.fullmatch(re.sub(r"^I\((\d)\)", r"ARIMA(0,\1,0)", clause))
    if not match:
        return None
    x, words, rest = match["series"] or "X", (match["words"] or "").lower(), match["rest"]
    rest = re.sub(r"(zero mean|mean (zero|0\b(?!\.))|(independent of|uncorrelated with) \S+)", "", rest)
    options = {found[1]: found[2] or OPTIONS[found[1]] for found in OPTION.finditer(rest)}
    extra = [f"{found[2]} = {found[3]}" for found in OPTION.finditer(rest) if found[3]]
    rest = re.sub(r"^(?:\s|,|with\b|and\b)*|\(from .*\)", "", OPTION.sub("", rest))
    if words in ("white noise", "iid noise", "wn"):
        if normal := re.fullmatch(r"\(\s*0\s*,(.*)\)", rest):
            options["variance"], rest = normal[1], ""
        if x != "X":
            return [f"Var({x}[t]) = {options.get('variance', 'sigma^2' if x == 'W' else f'sigma_{x}^2')}", *extra, rest]
    if "variance" in options:
        extra.append(f"Var({noise}[t]) = {options['variance']}")
    level = f"({x}[t] - ({options['mean']}))" if "mean" in options else f"{x}[t]"
    constant = "".join(f"{options[key]} + " for key in ("drift", "intercept", "constant") if key in options)
    ar = ma = ""
    if match["family"]:
        ar, ma = _polynomials(match, options.get("period"))
    elif words.endswith("random walk"):
        ar = f"(1 - B^{options.get('period', 12)})" if words.startswith("seasonal") else "(1 - B)"
    elif words == "trend plus noise":
        constant = "a + b t + "
    elif words in ("stationary", "linear process"):  # six free autocorrelations, so that no special pattern holds
        h = HIDDEN + str(ord(x[0]))
        ar, ma = f"(1 - {h}1 B)(1 - {h}2 B^2)", f"(1 + {h}3 B)(1 + {h}4 B)(1 + {h}5 B^2)(1 + {h}6 B^3)"
    return [f"{ar} {level} = {constant}{ma} {noise}[t]", *extra, rest]


def _polynomials(match: re.Match[str], period: str | None) -> tuple[str, str]:
    family = match["family"].upper()
    letters = ORDERS[family.removeprefix("S")]
    groups = [re.findall(r"\w+", match[part] or "") for part in ("orders", "seasonal")]
    period = match["period"] or period
    if len(groups[1]) == len(letters) + 1:
        period = groups[1].pop()
    if not groups[1] and (period or family.startswith("S") or "seasonal" in match[0].lower()):
        groups.reverse()
    if any(group and len(group) != len(letters) for group in groups):
        raise ValueError(f"{family} takes {len(letters)} orders, as in {family}({','.join('1' * len(letters))}).")
    ar = ma = ""
    for group, step, phi, theta in zip(groups, ("1", period or "12"), ("phi", "Phi"), ("theta", "Theta"), strict=True):
        orders = dict(zip(letters, group, strict=False))
        ar += _polynomial(phi, "-", orders.get("p", "0"), step) + f"(1 - B^{step})^{orders.get('d', 0)}"
        ma += _polynomial(theta, "+", orders.get("q", "0"), step)
    return ar, ma


def _polynomial(name: str, sign: str, order: str, step: str) -> str:
    if not order.isdigit():
        return f"(1 {sign} sum({name}[j] B^(j*{step}), j=1..{order}))"
    if int(order) > 13:
        raise ValueError("An order above 13 is too large to check. Use a seasonal model, or an equation.")
    names = [name] if order == "1" else [f"{name}{j + 1}" for j in range(int(order))]
    return "(1" + "".join(f" {sign} {one} B^({j}*{step})" for j, one in enumerate(names, 1)) + ")"
