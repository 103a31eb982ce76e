"""Encodings and separators."""

import pytest

from stad57.data.reader.decoding import decode, find_separator

FRENCH = "Prénom;Coût\r\nZoë;12\r\nFrançois;13\r\n"


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "cp1252", "mac_roman", "cp850"],
)
def test_western_text(encoding):
    decoded = decode(FRENCH.encode(encoding))
    assert (decoded.text, decoded.encoding) == (FRENCH, encoding)


@pytest.mark.parametrize(
    "text, encoding",
    [
        ("Дата;Объём продаж в тысячах рублей\n2019;12\nИсточник: годовой отчёт\n", "cp1251"),
        ("年月,売上高の合計（千円）\n2019,12\n出典：これは年次報告書からのデータです\n", "cp932"),
    ],
)
def test_other_alphabets(text, encoding):
    assert decode(text.encode(encoding)).text == text


@pytest.mark.parametrize("data", [b"\x01\x00\x00\x07\x00\x02abc\x00de", "abc".encode("utf-16")[:-1]])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(ValueError, match="again"):
        decode(data)


@pytest.mark.parametrize(
    "text, separator",
    [
        ("a,b\n1,2\n", ","),
        ("2019;1,5\n2020;2,5\n", ";"),
        ("Sales, net\n2019;1,5\n2020;2,5\n", ";"),
        ("name\tmark\nLee, A\t5\nRoy, B\t6\n", "\t"),
        ('name,tags\nLee,"a;b"\nRoy,"c;d"\n', ","),
        ("name,tags\nLee,a;b\nRoy,c;d\n", ","),
        ("sep=|\na|b,c\n", "|"),
        ("Sales, net\n1\n2\n3\n4\n", None),
        ("", None),
    ],
)
def test_separator(text, separator):
    assert find_separator(text) == separator
