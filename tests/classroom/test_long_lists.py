"""`stad57 export` cuts a long list of students short, and says where the rest are."""

from stad57.cli.export import _tell


def test_a_long_list_is_counted_and_filed(tmp_path, capsys):
    file, everyone = tmp_path / "lists.txt", [f"s{k}" for k in range(300)]
    _tell({"Excused": ["ann", "bob"]}, file)
    assert capsys.readouterr().out == "Excused: ann; bob\n" and not file.exists()
    _tell({"Unmarked": everyone}, file)
    said = capsys.readouterr().out
    assert said == f"Unmarked: 300 in all, starting with s0; s1; s2; s3; s4. All are listed in {file}\n"
    assert file.read_text(encoding="utf-8").split() == ["Unmarked:", *everyone]
    _tell({}, file)
    assert "s0" not in file.read_text(encoding="utf-8")
