"""Replacing a file changes its contents alone, and a failure changes nothing."""

import os
import resource

import pytest

from support.tools import run, tool
from support.users import as_ordinary_user

UNTIDY, TIDY = "%%\ns:   'x' ;\n", "%%\ns: 'x' ;\n"


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "g.y").write_text(UNTIDY)
    return path


def identity(file):
    status = file.stat()
    attributes = {name: os.getxattr(file, name) for name in os.listxattr(file)}
    return status.st_uid, status.st_gid, status.st_mode, status.st_nlink, attributes


@pytest.mark.parametrize("is_linked", [False, True])
@pytest.mark.parametrize("is_privileged", [False, True])
def test_owner_group_mode_links_and_attributes_are_kept(gramlens, file, is_linked, is_privileged):
    os.chown(file, *((1234, 5678) if os.geteuid() == 0 else (-1, max(os.getgroups(), default=-1))))
    file.chmod(0o666)
    os.setxattr(file, "user.origin", b"course")
    other = file.with_name("other") if is_linked else file
    if is_linked:
        other.hardlink_to(file)
    before = identity(file)
    done = gramlens("format", file) if is_privileged else as_ordinary_user("format", file)
    assert (done.returncode, identity(file), other.read_text()) == (0, before, TIDY)
    assert set(file.parent.iterdir()) == {file, other}


@pytest.mark.parametrize("mode", [0o444, 0o464])
def test_a_file_that_the_user_cannot_write_is_refused(file, mode):
    file.chmod(mode)
    done = as_ordinary_user("format", file)
    assert (done.returncode, file.read_text()) == (2, UNTIDY)
    assert "cannot be written: Permission denied" in done.stderr


def test_a_writable_file_in_a_closed_folder_is_written(file):
    file.parent.chmod(0o555)
    done = as_ordinary_user("format", file)
    file.parent.chmod(0o700)
    assert (done.returncode, file.read_text()) == (0, TIDY)


@pytest.mark.parametrize("old", ["none", "plain", "linked"])
def test_a_report_that_fails_halfway_leaves_the_old_page(gramlens_process, file, old):
    page = file.with_name("page.html")
    if old != "none":
        page.write_text("the old page")
    if old == "linked":
        file.with_name("copy.html").hardlink_to(page)
    before = {each: each.read_bytes() for each in file.parent.iterdir()}

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    done = gramlens_process(
        "report", file, "-o", page, status=2, preexec_fn=little_room, env={"PYTHONDONTWRITEBYTECODE": "1"}
    )
    assert "page.html: cannot be written" in done.stderr
    assert {each: each.read_bytes() for each in file.parent.iterdir()} == before


def test_a_new_page_follows_the_umask_and_a_pipe_is_written_to(gramlens_process, file):
    gramlens_process("report", file, umask=0o027)
    assert file.with_name("g.y.html").stat().st_mode & 0o777 == 0o640
    assert gramlens_process("report", file, "-o", "/dev/stdout").stdout.startswith("<!doctype html>")


@pytest.mark.parametrize("options", [(), ("-o", "g.y.html")])
@pytest.mark.parametrize("target", ["notes", "absent"])
def test_a_link_in_the_pages_place_chooses_no_file(gramlens, file, options, target):
    file.with_name("notes").write_text("mine")
    file.with_name("g.y.html").symlink_to(target)
    assert "is a link" in gramlens("report", file, *options, status=2).stderr
    assert file.with_name("notes").read_text() == "mine"
    assert not file.with_name("absent").exists()


def test_a_link_to_a_page_is_followed_only_if_it_is_named(gramlens, file):
    (page := file.with_name("index.html")).write_text("mine")
    file.with_name("g.y.html").symlink_to(page)
    gramlens("report", file, status=2)
    assert page.read_text() == "mine"
    gramlens("report", file, "-o", "g.y.html")
    assert page.read_text("utf-8").startswith("<!doctype html>")


@pytest.mark.parametrize("output", ["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"])
def test_a_page_is_appended_where_the_shell_appends(file, output):
    (log := file.with_name("log")).write_text("earlier\n")
    run(tool("bash"), "-c", f'"$0" report g.y -o {output} log', tool("gramlens"), cwd=file.parent)
    assert log.read_text("utf-8").startswith("earlier\n<!doctype html>")
    assert log.read_text("utf-8").rstrip().endswith("</html>")
