"""What Canvas and Moodle make of a bank: readers and markers that follow their importers and share no code with ours.

Each gives a list of groups, from each of which a student gets one `Item`.
"""

import re
from base64 import b64decode
from collections.abc import Callable
from decimal import Decimal
from html import unescape
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from zipfile import ZipFile


class Item(NamedTuple):
    """`mark` takes what is typed in each box, or an option's HTML, and gives the share earned and the advice shown."""

    text: str
    solution: str
    options: list[str]
    images: list[bytes]
    mark: Callable[..., tuple[float, str]]


def sources(html):
    return re.findall(r'<img src="(.*?)"', html)


def read_canvas(path):
    def parse(data):
        return ElementTree.fromstring(re.sub(rb' xmlns=".*?"', b"", data))

    with ZipFile(path) as package:
        resources = list(parse(package.read("imsmanifest.xml")).iter("resource"))
        files = {file.get("href"): package.read(file.get("href")) for one in resources for file in one}
    (quiz,) = [parse(files[one[0].get("href")]) for one in resources if one.get("type") == "imsqti_xmlv1p2"]
    idents = [element.get("ident") for tag in ("item", "section") for element in quiz.iter(tag)]
    assert len(set(idents)) == len(idents)
    groups = quiz.findall("assessment/section/section")
    assert all(group.findtext("selection_ordering/selection/selection_number") == "1" for group in groups)
    return [(group.get("title"), [canvas_item(item, files) for item in group.iter("item")]) for group in groups]


def canvas_item(item, files):
    fields = {field[0].text: field[1].text for field in item.iter("qtimetadatafield")}
    text = item.findtext("presentation/material/mattext")
    assert len(text) <= 16 * 1024  # a longer one is replaced by an apology
    notes = {note.get("ident"): note.findtext(".//mattext") for note in item.iter("itemfeedback")}
    if_wrong = "".join(html for name, html in notes.items() if re.search("wrong|incorrect", name))
    always = [html for name, html in notes.items() if re.search("general|all", name) and "correct" not in name]
    rules = list(item.iter("respcondition"))
    labels = {label.findtext(".//mattext"): label.get("ident") for label in item.iterfind(".//render_choice/*")}

    def choice(option):
        met = [rule for rule in rules if rule.findtext("conditionvar/varequal") == labels[option]]
        shown = [notes[link.get("linkrefid")] for rule in met for link in rule.iter("displayfeedback")]
        return float(float(met[-1].findtext("setvar", 0)) > 0) if met else 0, "".join(shown[:1])

    def number(typed):
        """Every listed answer is right, whatever score its rule sets. The margin is read from the upper end alone."""
        listed = [(Decimal(one.findtext("varequal")), Decimal(one.findtext("and/varlte"))) for one in item.iter("or")]
        right = any(abs(Decimal(typed) - exact) <= upper - exact for exact, upper in listed)
        return float(right), "" if right else if_wrong

    def blanks(*typed):
        accepted = {
            blank.get("ident").removeprefix("response_"): [one.text for one in blank.iterfind("render_choice//mattext")]
            for blank in item.iter("response_lid")
        }
        in_order = sorted(accepted, key=lambda name: text.index(f"[{name}]"))
        right = [entry in accepted[name] for name, entry in zip(in_order, typed, strict=True)]
        return sum(right) / len(right), "" if all(right) else if_wrong

    markers = dict(multiple_choice_question=choice, numerical_question=number, fill_in_multiple_blanks_question=blanks)
    mark = markers[fields["question_type"]]
    images = [files[unquote(source).removeprefix("$IMS-CC-FILEBASE$/")] for source in sources(text)]
    return Item(text, always[-1], list(labels) if mark is choice else [], images, mark)


def read_moodle(path):
    groups = []
    for question in ElementTree.parse(path).getroot():
        if question.get("type") == "category":
            levels = re.split("(?<!/)/(?!/)", question.findtext("category/text"))
            groups.append(([level.replace("//", "/") for level in levels], []))
        else:
            groups[-1][1].append(moodle_item(question))
    return groups


def moodle_item(question):
    text, answers, options = question.findtext("questiontext/text"), question.findall("answer"), {}
    outcomes = [(float(answer.get("fraction")) / 100, answer.findtext("feedback/text")) for answer in answers]
    if question.get("type") == "multichoice":
        assert question.findtext("single") == "true"
        options, boxes = dict(zip((answer.findtext("text") for answer in answers), outcomes, strict=True)), []
    elif question.get("type") == "numerical":
        ranges = [(answer.findtext("text"), answer.findtext("tolerance")) for answer in answers]
        boxes = [[(*pair, *outcome) for pair, outcome in zip(ranges, outcomes, strict=True)]]
    else:
        assert question.get("type") == "multianswer"
        blank = r"\{1:NUMERICAL:(.*?)(?<!\\)\}"
        boxes = [list(map(cloze_answer, re.split(r"(?<!\\)~", inside))) for inside in re.findall(blank, text)]
        text = re.sub(blank, "[box]", text)

    def numbers(*typed):
        found = [
            next((rest for centre, width, *rest in box if abs(float(entry) - float(centre)) <= float(width)), (0, ""))
            for entry, box in zip(typed, boxes, strict=True)
        ]
        return sum(share for share, _ in found) / len(found), " ".join(advice for _, advice in found)

    files = {"@@PLUGINFILE@@" + f.get("path") + f.get("name"): f.text for f in question.iterfind("questiontext/file")}
    images = [b64decode(files[source]) for source in sources(text)]
    return Item(
        text, question.findtext("generalfeedback/text"), list(options), images, options.get if options else numbers
    )


def cloze_answer(text):
    weight, centre, width, advice = re.fullmatch(r"(=|%\d+%)(-?[\d.]+):([\d.]+)(?:#(.*))?", text).groups("")
    return centre, width, 1 if weight == "=" else int(weight.strip("%")) / 100, unescape(advice)
