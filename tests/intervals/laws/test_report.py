from leonard.cli import main
from leonard.intervals import RELATIONS, rules
from leonard.intervals.laws import catalogue, composition_table, errata


def test_all_our_laws_are_proved_and_all_the_errata_refuted(capsys):
    assert main(["laws"]) == 0
    lines = capsys.readouterr().out.splitlines()
    verdicts = [tuple(line.split(maxsplit=1)) for line in lines if line.startswith("  ")]
    ours = [name for laws in catalogue.OURS.values() for name in laws]
    assert [name for verdict, name in verdicts if verdict == "proved"] == ours
    assert [name for verdict, name in verdicts if verdict == "refuted"] == list(errata.ERRATA)


def test_a_broken_rule_fails_the_command(monkeypatch, capsys):
    monkeypatch.setattr(catalogue, "OURS", {"Some": catalogue.OURS["Normalisation"]})
    monkeypatch.setattr(errata, "ERRATA", {})
    monkeypatch.setattr(rules, "NEXT_CUT", rules.NEXT_MOMENT)
    assert main(["laws"]) == 1
    assert "refuted  normalisation keeps the extension\n" in capsys.readouterr().out


def test_the_composition_table_is_allens():
    table = composition_table()
    assert sum(map(len, table.values())) == 409
    assert table["m", "m"] == ("<",)
    assert table["o", "o"] == ("<", "m", "o")
    assert table["m", "mi"] == ("=", "f", "fi")
    assert table["<", ">"] == table["d", "di"] == RELATIONS
