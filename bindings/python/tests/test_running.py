"""A test that never ends is the failure here, so each check that may not stop runs under a time limit."""

import faulthandler
import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import arkrule

PATHS = ["examples/harbour", "examples/harbour-faulty"]
NO_LIMIT = sys.maxsize
on_unix = pytest.mark.skipif(os.name != "posix", reason="it needs fork or signals")


class Enough(Exception):
    pass


def enough(done, total):
    raise Enough


@pytest.fixture(autouse=True)
def time_limit():
    faulthandler.dump_traceback_later(300, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def comes_to_rest():
    """Whether no thread of this process goes on working."""
    for _ in range(100):
        before = time.process_time()
        time.sleep(0.3)
        if time.process_time() - before < 0.003:
            return True
    return False


def test_progress_comes_on_the_calling_thread_and_ends_at_its_total():
    calls = []
    arkrule.check(PATHS[0], progress=lambda done, total: calls.append((done, total, threading.get_ident())))
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1] > 0
    assert {thread for _, _, thread in calls} == {threading.get_ident()}


def test_an_exception_in_the_callback_stops_the_check_and_the_checker_serves_on(endless):
    profile, slow, quick = endless
    checker = arkrule.Checker(profile=profile, max_work=NO_LIMIT)
    for path in (slow, quick):
        with pytest.raises(Enough):
            checker.check(path, progress=enough)
    assert comes_to_rest()
    assert checker.check(quick).valid


def test_hashing_stops_within_a_file(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(1 << 40 if os.name == "posix" else 1 << 32)
    profile = arkrule.ProfileText('profile p rule A MUST "t" { in package for //file { assert checksum(., "MD5") } }')

    def stop_when_begun(done, total):
        if 0 < done < total:
            raise Enough

    with pytest.raises(Enough):
        arkrule.check(tmp_path, profile=profile, progress=stop_when_begun)
    assert comes_to_rest()


def test_closing_a_batch_cancels_the_rest(endless):
    profile, slow, quick = endless
    checker = arkrule.Checker(profile=profile, max_work=NO_LIMIT, jobs=1)
    results = checker.check_many(itertools.chain([quick], itertools.repeat(slow)))
    assert next(results).valid
    results.close()
    assert comes_to_rest()


def test_a_batch_keeps_its_order():
    paths = [*PATHS, "no/such/package"] * 3
    assert [result.path for result in arkrule.Checker(jobs=4, quick=True).check_many(iter(paths))] == paths
    assert list(arkrule.Checker().check_many([])) == []


def test_other_threads_and_their_checks_go_on_beside_a_long_check(endless):
    profile, slow, quick = endless
    checker = arkrule.Checker(profile=profile, max_work=NO_LIMIT, jobs=1)
    has_begun = threading.Event()
    is_enough = threading.Event()

    def watch(done, total):
        has_begun.set()
        if is_enough.is_set():
            raise Enough

    with ThreadPoolExecutor(4) as threads:
        long = threads.submit(checker.check, slow, progress=watch)
        has_begun.wait()
        assert all(threads.map(checker.check, [quick] * 20))
        is_enough.set()
        assert isinstance(long.exception(), Enough)


@on_unix
def test_ctrl_c_stops_the_module(endless):
    profile, slow, _ = endless
    checker = arkrule.Checker(profile=profile, max_work=NO_LIMIT)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            checker.check(slow)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert comes_to_rest()


@on_unix
def test_ctrl_c_stops_the_command(executable, endless):
    profile, slow, quick = endless
    arguments = [executable, "check", "--jobs=1", f"--profile={profile}", f"--max-work={NO_LIMIT}", quick, slow]
    # A job in the background of a shell script inherits that the signal is ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        signal.signal(signal.SIGINT, earlier)
        try:
            assert process.stdout.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == -signal.SIGINT
            assert process.stderr.read() == b""
        finally:
            process.kill()


def test_the_command_has_its_exit_codes(command):
    assert [command("check", path).returncode for path in [*PATHS, "no/such/package"]] == [0, 1, 2]
    module = subprocess.run([sys.executable, "-m", "arkrule", "--version"], check=True, capture_output=True, text=True)
    assert module.stdout == f"arkrule {arkrule.__version__}\n"


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_checkers_reports_and_errors_travel_between_processes(method):
    checker = arkrule.Checker(with_=arkrule.ProfileText("profile added"))
    expected = [checker.check(path) for path in PATHS]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(checker.check, PATHS) == expected
        with pytest.raises(arkrule.PathError, match="no/such"):
            pool.apply(checker.check, ["no/such"])
        with pytest.raises(arkrule.ProfileError) as caught:
            pool.apply(arkrule.check, PATHS[:1], {"profile": arkrule.ProfileText("profile p\nextends none")})
        assert (caught.value.file, caught.value.line) == ("profile.rules", 2)


def succeeds_in_a_fork(work):
    child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(not work()), daemon=True)
    child.start()
    child.join(120)
    child.kill()
    return child.exitcode == 0


@on_unix
def test_a_fork_inherits_a_checker_that_has_worked():
    checker = arkrule.Checker()
    expected = checker.check(PATHS[0])
    assert succeeds_in_a_fork(lambda: checker.check(PATHS[0]) == expected)
    assert checker.check(PATHS[0]) == expected


@on_unix
def test_a_fork_inherits_a_checker_in_the_middle_of_a_check():
    expected = arkrule.check(PATHS[0])
    for delay in (0.005, 0.02, 0.08):
        checker = arkrule.Checker()
        with ThreadPoolExecutor(1) as thread:
            # The first check holds a lock while it compiles the detected profile.
            first = thread.submit(checker.check, PATHS[0])
            time.sleep(delay)
            assert succeeds_in_a_fork(lambda checker=checker: checker.check(PATHS[0]) == expected)
            assert first.result() == expected
