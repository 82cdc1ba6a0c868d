"""Past a limit there is a clear refusal, within 2 GB and without a hang; and mutated specs raise nothing."""

import subprocess
import sys

import pytest
from fuzz.mutate import exercise, mutant
from support import errors


def doubling(first, line):
    return first + "".join(line.format(i=i, j=i - 1) for i in range(1, 60))


OVERSIZED = {
    "10 MB": "#" * 10_000_001,
    "Brackets may be nested": "let a = " + "(" * 100_000 + "1" + ")" * 100_000,
    "operations deep": "let a = " + "1 + " * 5000 + "1",
    "Blocks may be nested": "section S < " + "part < section < " * 500 + " > >" * 500 + " >",
    "elements and parts": "e E < >\n" * 50_001,
    "parts at most": "beam B <\n" + "point < at 0 >\n" * 10_001 + ">",
    "rows of tables": "table t <\n" + "| 1 |\n" * 50_001 + ">",
    "load cases": "let a = 1\n" + "".join(f"case C{i} < a 2 >\n" for i in range(201)),
    "times the number": "".join(f"let a{i} = 1\n" for i in range(300))
    + "".join(f"case C{i} < >\n" for i in range(200)),
    "entries at most": "let a = [1 to 1e9]",
    "no lists of lists": doubling("let l0 = [1]\n", "let l{i} = [l{j}, l{j}]\n"),
    "statements": doubling('common c0 < note "x" >\n', "common c{i} < include c{j}; include c{j} >\n")
    + "element e < include c59 >",
    "more steps": doubling("function f0(x: number) = x\n", "function f{i}(x: number) = f{j}(x) + f{j}(x)\n")
    + "let a = f59(1)",
    "takes more": doubling("element e0 < let x = 1 >\n", "element e{i} < inner e{j} A < >; inner e{j} B < > >\n")
    + "e59 E < >",
    "real calculation": "let l = [1 to 100000]\nlet a = count([x for x in l where x in l])",
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs resource limits")
@pytest.mark.parametrize("words", OVERSIZED)
def test_refusal_under_a_cap(words, tmp_path):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    (tmp_path / "big.mds").write_text(OVERSIZED[words])
    command = [sys.executable, "-m", "mdspec", "check", "big.mds"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, preexec_fn=cap)
    assert (done.returncode, done.stderr) == (2, "")
    assert "error[too-large]" in done.stdout
    assert any(words in line for line in done.stdout.splitlines() if line.startswith("error"))


def test_depth_of_use():
    files = {f"f{i}": f'use "f{i + 1}.mds"' for i in range(60)}
    assert "deep at most" in errors('use "f0.mds"', **files)[0]


def test_a_cycle_of_use():
    assert "a.mds → b.mds → a.mds" in errors('use "a.mds"', a='use "b.mds"', b='use "a.mds"')[0]


def test_a_long_unit_is_not_cut_short():
    assert "not a unit" in errors("let a = 1 " + "m*" * 20 + "m")[0]


def test_many_comment_lines_inside_a_formula():
    assert errors("let a = 1\n" + "# c\n" * 50_000 + " + 1") == []


def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "s.mds").write_text("".join(f"let a{i} = 1 + 1\n" for i in range(20_000)))
    command = [sys.executable, "-m", "mdspec", "check", "s.mds"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.close()
        assert child.stderr.read() == b""
    assert child.returncode == 141


def test_ctrl_c_is_quiet(monkeypatch, capsys):
    from mdspec import cli

    def interrupted(args):
        raise KeyboardInterrupt

    monkeypatch.setattr("mdspec.cli.check.run", interrupted)
    assert (cli.main(["check", "s.mds"]), capsys.readouterr().err) == (130, "")


@pytest.mark.parametrize("start", range(0, 200, 50))
def test_mutated_specs(start):
    for seed in range(start, start + 50):
        exercise(mutant(seed))
