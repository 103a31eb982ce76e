"""A bank as a QTI 1.2 package for Canvas: one quiz, in which each group of variants gives a student one question.

Canvas reads only a few shapes of QTI, and takes meaning from the names of the feedback, so these follow its own export.
"""

from collections.abc import Iterable
from decimal import Decimal
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...core.files import write_zip
from ...core.mathml import to_text
from .. import markup
from ..formulas import listed, num
from ..question import Question
from . import wording
from .elements import document, node
from .variants import Bank

QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
RESPONSE = "response1"


class Form(NamedTuple):
    """What differs between Canvas's types of question. `feedback` is HTML, by the name under which rules show it."""

    type: str
    text: str
    inputs: list[Element]
    rules: list[Element]
    feedback: dict[str, str]


def write_canvas(path: Path, bank: Bank, title: str) -> None:
    # An import replaces whatever has the same identifier, so another quiz must have another.
    drawn = [(kind.name, [question.given for question in questions]) for kind, questions in bank]
    quiz = "stad57_" + sha256(repr((title, drawn)).encode()).hexdigest()[:16]
    groups = []
    images: dict[str, bytes] = {}
    for kind, questions in bank:
        pictures = [wording.picture(question, "%24IMS-CC-FILEBASE%24/images") for question in questions]
        images |= {f"images/{name}": data for _, files in pictures for name, data in files.items()}
        parts = list(zip(*map(_forms, questions), strict=True))
        for part, forms in enumerate(parts, 1):
            name = f"{kind.lecture:02} {to_text(kind.title)}" + (f" ({part} of {len(parts)})" if parts[1:] else "")
            group = f"{quiz}_{kind.name}_{part}"
            items = (
                _item(f"{group}_{i}", f"{name}, variant {i:03}", form, picture, wording.solution(question))
                for i, (question, form, (picture, _)) in enumerate(zip(questions, forms, pictures, strict=True), 1)
            )
            groups.append(node("section", _pick_one(), *items, ident=group, title=name))
    assessment = node("assessment", node("section", *groups, ident="root_section"), ident=quiz, title=title)
    files = {f"{quiz}/{quiz}.xml": document(node("questestinterop", assessment, xmlns=QTI))} | images
    write_zip(path, {"imsmanifest.xml": _manifest(quiz, *files)} | files)


def _manifest(quiz: str, questions: str, *images: str) -> bytes:
    resources = [node("resource", node("file", href=questions), identifier=quiz, type="imsqti_xmlv1p2")]
    resources += [
        node("resource", node("file", href=image), identifier=f"{quiz}_image_{i}", type="webcontent", href=image)
        for i, image in enumerate(images)
    ]
    about = node("metadata", node("schema", "IMS Content"), node("schemaversion", "1.1.3"))
    parts = about, node("organizations"), node("resources", *resources)
    return document(node("manifest", *parts, identifier=f"{quiz}_manifest", xmlns=PACKAGE))


def _pick_one() -> Element:
    worth = node("selection_extension", node("points_per_item", "1"))
    return node("selection_ordering", node("selection", node("selection_number", "1"), worth))


def _item(ident: str, title: str, form: Form, picture: str, solution: str) -> Element:
    fields = [
        node("qtimetadatafield", node("fieldlabel", label), node("fieldentry", entry))
        for label, entry in {"question_type": form.type, "points_possible": "1"}.items()
    ]
    score = node("outcomes", node("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal"))
    feedback = {"general_fb": solution} | form.feedback
    if_wrong = [_show("general_incorrect_fb", node("other"))] if "general_incorrect_fb" in feedback else []
    return node(
        "item",
        node("itemmetadata", node("qtimetadata", *fields)),
        node("presentation", _material(f"<div>{form.text}{picture}</div>"), *form.inputs),
        node("resprocessing", score, _show("general_fb", node("other")), *form.rules, *if_wrong),
        *(node("itemfeedback", node("flow_mat", _material(html)), ident=name) for name, html in feedback.items()),
        ident=ident,
        title=title,
    )


def _forms(question: Question) -> list[Form]:
    """A question has one box with a tolerance at most. So several decimals become as many questions."""
    if isinstance(question.answer, str):
        return [_choice(question)]
    if question.is_whole and len(question.answer) > 1:
        return [_counts(question)]
    return [_number(question, place) for place in range(len(question.answer))]


def _choice(question: Question) -> Form:
    options = {str(1001 + i): option for i, option in enumerate(wording.options(question))}
    labels = (node("response_label", _material(option.html), ident=i) for i, option in options.items())
    return Form(
        "multiple_choice_question",
        wording.statement(question),
        [node("response_lid", node("render_choice", *labels), ident=RESPONSE, rcardinality="Single")],
        [_show(f"{i}_fb", _compare("varequal", i)) for i, option in options.items() if option.advice]
        + [_award(_compare("varequal", i)) for i, option in options.items() if option.is_right],
        {f"{i}_fb": option.advice for i, option in options.items() if option.advice},
    )


def _number(question: Question, place: int) -> Form:
    request = None
    if len(question.numbers) > 1:
        numbered = "; ".join(f"({i}) {name}" for i, name in enumerate(question.answer, 1))
        rounding = "" if isinstance(question.numbers[place], int) else f" {markup.DECIMALS}"
        request = [f"Consider {numbered}.", f"Find ({place + 1}) alone.{rounding}"]
    key, margin = (Decimal(num(value, wording.PLACES)) for value in (question.numbers[place], question.tolerance))
    within = node("and", _compare("vargte", f"{key - margin:f}"), _compare("varlte", f"{key + margin:f}"))
    box = node("render_fib", node("response_label", ident="answer1"), fibtype="Decimal")
    return Form(
        "numerical_question",
        wording.statement(question, request),
        [node("response_str", box, ident=RESPONSE, rcardinality="Single")],
        [_award(node("or", _compare("varequal", f"{key:f}"), within))],
        _usual_slips((advice, [wrong]) for advice, wrong in wording.slips_at(question, place).items()),
    )


def _counts(question: Question) -> Form:
    """Blanks are compared as text, which is fair to whole numbers alone."""
    text, inputs, rules = wording.statement(question), [], []
    for i, (name, value) in enumerate(zip(question.answer, question.numbers, strict=True), 1):
        blank, answer = f"blank{i}", str(1000 + i)
        text += f"<p>{wording.prose(name)}: [{blank}]</p>"
        label = node("response_label", _material(str(value), "plain"), ident=answer)
        inputs.append(
            node("response_lid", _material(blank, "plain"), node("render_choice", label), ident=f"response_{blank}")
        )
        share = node("setvar", f"{100 / len(question.numbers):.2f}", varname="SCORE", action="Add")
        rules.append(_rule(_compare("varequal", answer, f"response_{blank}"), share, "Yes"))
    return Form("fill_in_multiple_blanks_question", text, inputs, rules, _usual_slips(question.slips.items()))


def _usual_slips(slips: Iterable[tuple[str, Iterable[float]]]) -> dict[str, str]:
    """Canvas gives full marks for every typed answer that a question lists, so slips go in the note on a wrong one."""
    note = "".join(
        f"<p><b>If you got</b> {wording.prose(f'{listed(wrong, 2)}: {advice}')}</p>" for advice, wrong in slips
    )
    return {"general_incorrect_fb": note} if note else {}


def _material(text: str, form: str = "html") -> Element:
    return node("material", node("mattext", text, texttype=f"text/{form}"))


def _compare(test: str, value: str, response: str = RESPONSE) -> Element:
    return node(test, value, respident=response)


def _rule(condition: Element, effect: Element, goes_on: str) -> Element:
    return node("respcondition", node("conditionvar", condition), effect, **{"continue": goes_on})


def _award(condition: Element) -> Element:
    return _rule(condition, node("setvar", "100", action="Set", varname="SCORE"), "No")


def _show(feedback: str, condition: Element) -> Element:
    return _rule(condition, node("displayfeedback", feedbacktype="Response", linkrefid=feedback), "Yes")
