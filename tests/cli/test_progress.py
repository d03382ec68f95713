from hacklab.cli import progress


def test_a_pipe_gets_no_line_twice_in_a_row(monkeypatch, capsys):
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0)
    with progress.Meter() as meter:
        for text in ("Getting ready", "Getting ready", "1 of 2 runs"):
            meter.show(text)
    assert capsys.readouterr().err == "Getting ready (0 s so far)\n1 of 2 runs (0 s so far)\n"
