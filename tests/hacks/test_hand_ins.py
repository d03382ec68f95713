import io
import tarfile
import zipfile
from pathlib import Path

import pytest

from hacklab.common.errors import InputError
from hacklab.hacks.hand_ins import archives, student
from hacklab.hacks.hand_ins.delivery import read_delivery, told_apart
from hacklab.hacks.hand_ins.student import HandIn

DIFF = b"--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\n+b\n"
OTHER = DIFF.replace(b"+b\n", b"+c\n")


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(files, links=()):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, target in links:
            member = tarfile.TarInfo(name)
            member.type, member.linkname = tarfile.SYMTYPE, str(target)
            archive.addfile(member)
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size, member.type = (
                len(data),
                [tarfile.REGTYPE, tarfile.DIRTYPE][name[-1] == "/"],
            )
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


def write_files(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).mkdir() if name.endswith("/") else (folder / name).write_bytes(data)
    return folder


@pytest.fixture
def read(tmp_path):
    """Each student's diff, or the reason why there is none."""

    def read(files, form="folder"):
        if form == "folder":
            path = write_files(tmp_path / "class", files)
        else:
            path = tmp_path / f"class.{form}"
            path.write_bytes((zipped if form == "zip" else tarred)(files))
        found = told_apart(read_delivery(path, tmp_path / "store").hand_ins)
        return {one.student: one.problem or Path(one.spelling).read_bytes() for one in found}

    return read


@pytest.mark.parametrize("form", ["folder", "zip", "tar.gz"])
@pytest.mark.parametrize("wrapper", ["", "SAT 101/Hack 1/"])
def test_every_student_is_found_whatever_was_handed_in(read, form, wrapper):
    package = {"run.sh": b"", "mine.diff": DIFF, "size.txt": b"1", "src/x": b"b\n"}
    files = {
        "Ada Løvelace_101_assignsubmission_file_/hack.patch": DIFF,
        "Ada Løvelace_101_assignsubmission_onlinetext_/onlinetext.html": b"hello",
        "Ada Løvelace_102_assignsubmission_file_/hack.patch": OTHER,
        "Bo Li_103_assignsubmission_file_/work.zip": zipped({"work\\hack.diff": DIFF}),
        "Hack 1_cy9_attempt_2025-01-31-23-59-00.txt": b"Name: Cy",
        "Hack 1_cy9_attempt_2025-01-31-23-59-00_hack.patch.txt": DIFF,
        "deeann_LATE_1234_56789_my_hack.txt": DIFF,
        "77-5 - Eve Poe - Jan 31, 2025 1159 PM/out.tar.gz": tarred(package),
        "fay/mine.patch": b"title: mine\n\n" + DIFF,
        **{f"fay/out/{name}": data for name, data in package.items()},
        "gus/": b"",
        "hal/essay.pdf": b"%PDF",
        "ida.zip": b"PK\3\4 cut short",
        "jo/first.patch": DIFF,
        "jo/second.patch": OTHER,
        "kim.patch.txt": b"I ran out of time.",
        "__MACOSX/._hack.patch": b"\0",
        ".DS_Store": b"\0",
        "grades.csv": b"name,mark\n",
    }
    assert read({wrapper + name: data for name, data in files.items()}, form) == {
        "Ada Løvelace": DIFF,
        "Ada Løvelace (2)": OTHER,
        "Bo Li": DIFF,
        "cy9": DIFF,
        "deeann": DIFF,
        "Eve Poe": DIFF,
        "fay": b"title: mine\n\n" + DIFF,
        "gus": "Nothing was handed in.",
        "hal": "There is no diff in what was handed in: essay.pdf.",
        "ida": "ida.zip: the archive is damaged, or is not a zip or tar file.",
        "jo/first": DIFF,
        "jo/second": OTHER,
        "kim": b"I ran out of time.",
    }


def test_a_lone_student_is_no_wrapper(read):
    assert read({"ada/hack.patch": DIFF, "ada/essay.pdf": b""}) == {"ada": DIFF}
    assert read({"hack.patch": DIFF}, "zip") == {"class": DIFF}


def test_nothing_is_written_or_read_outside_the_target(read, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    (outside / "hack.patch").write_bytes(OTHER)
    write_files(tmp_path / "class", {"eve/": b""})
    (tmp_path / "class/eve/hack.patch").symlink_to(outside / "hack.patch")
    found = read(
        {
            "up.zip": zipped({"../../outside/a.patch": DIFF, "..\\..\\outside\\b.patch": DIFF}),
            "root.zip": zipped({f"{outside}/c.patch": DIFF}),
            "link.tgz": tarred(
                {"d/d.patch": DIFF}, [("d", outside), ("e.patch", outside / "hack.patch")]
            ),
        }
    )
    assert [file.name for file in outside.iterdir()] == ["hack.patch"]
    assert found["root"] == found["link"] == DIFF
    assert "not followed" in found["up"] and "not followed" in found["eve"]


def test_one_students_archive_is_held_to_the_limits_and_stops_nobody(read, monkeypatch):
    monkeypatch.setattr(student, "FOR_A_STUDENT", archives.Allowance(files=20, megabytes=1))
    nested = zipped({"hack.patch": DIFF})
    for _ in range(student.MOST_ARCHIVES):
        nested = zipped({"again.zip": nested})
    locked = bytearray(zipped({"hack.patch": DIFF}))
    locked[locked.index(b"PK\1\2") + 8] |= 1
    found = read(
        {
            "ada.zip": zipped({"hack.patch": DIFF, "film.mp4": bytes(2 << 20)}),
            "big.zip": zipped({"hack.patch": bytes(2 << 20)}),
            "huge.tgz": tarred({"film.mp4": bytes(2 << 20)}),
            "many.zip": zipped({f"{number}.py": b"" for number in range(21)}),
            "nested.zip": nested,
            "locked.zip": bytes(locked),
        }
    )
    assert found["ada"] == DIFF
    assert "limit of 1 MiB" in found["big"] and "limit of 1 MiB" in found["huge"]
    assert "limit of 20 files" in found["many"]
    assert "no more than 8 archives" in found["nested"]
    assert "password" in found["locked"]


def test_a_damaged_archive_of_the_whole_class_is_an_error(tmp_path):
    (tmp_path / "class.tgz").write_bytes(tarred({"ada.patch": DIFF * 999})[:-40])
    with pytest.raises(InputError, match=r"class\.tgz"):
        read_delivery(tmp_path / "class.tgz", tmp_path / "store")


def test_no_two_lines_share_a_name():
    names = ["base", "ada", "ada (2)", "ada"]
    named = told_apart((HandIn(name, "") for name in names), ["base"])
    assert [each.student for each in named] == ["base (2)", "ada", "ada (2)", "ada (3)"]
