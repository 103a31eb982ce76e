"""Practice with a formula for an answer: the spectrum of a filtered series."""

from ...questions.question import FormulaQuestion, kind


@kind(17, "The spectrum of a difference, as a formula", s=(3, 4, 5, 6, 7, 12))
def differenced_spectrum_formula(s: int) -> FormulaQuestion:
    wave, density = f"cos({2 * s} pi omega)", "(1 + theta^2 + 2 theta cos(2 pi omega)) sigma^2"
    return FormulaQuestion(
        rf"Let $Y_t = X_t - X_{{t-{s}}}$, where $X_t = W_t + \theta W_{{t-1}}$ and $W_t$ is white noise with variance "
        r"$\sigma^2$. The spectral density of $Y_t$ is $f(\omega)$, with $\omega$ in cycles per observation.",
        model=f"MA(1); Y[t] = X[t] - X[t-{s}]; omega real; "
        f"f(omega) = gamma_Y(0) + 2 sum(gamma_Y(h) cos(2 pi omega h), h=1..{s + 1})",
        wanted="f(omega)",
        terms="theta, sigma, omega",
        answer=f"(2 - 2 {wave}) {density}",
        steps=[
            f"gamma(0) + 2 gamma(1) cos(2 pi omega) = {density} # the density of X",
            f"(1 - {wave})^2 + sin({2 * s} pi omega)^2 = 2 - 2 {wave} # the squared gain of the difference",
            f"f(omega) = (2 - 2 {wave}) {density} # a filter multiplies a density by its squared gain",
        ],
        slips={
            "That is for a sum. A difference removes frequency 0.": f"(2 + 2 {wave}) {density}",
            f"That is for a difference at lag 1, not lag {s}.": f"(2 - 2 cos(2 pi omega)) {density}",
            "That takes $X_t$ to be white noise. Its density is not flat.": f"(2 - 2 {wave}) sigma^2",
        },
    )
