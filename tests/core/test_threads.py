"""Work that runs beside the thread that started it."""

import threading
import time

from terraquilt.core import progress, threads


def test_work_in_the_background_gives_its_outcome_and_its_progress():
    reported, heard = [], threading.Event()

    def work():
        progress.report(0.25)
        assert heard.wait(30)
        return threading.current_thread()

    def listen(share):
        reported.append(share)
        if share:
            heard.set()

    with progress.listening(listen), threads.in_background(work, threads=2) as outcome:
        assert outcome() is not threading.current_thread()
    assert 0.2 < reported[-1] <= 0.25
    with threads.in_background(threading.current_thread, threads=1) as outcome:
        assert outcome() is threading.current_thread()


def test_work_in_the_background_ends_at_its_next_report_once_it_is_abandoned():
    abandoned, ended, went_on = threading.Event(), threading.Event(), []

    def work():
        try:
            abandoned.wait(30)
            progress.report(0.5)
            went_on.append(True)
        finally:
            ended.set()

    with threads.in_background(work, threads=2):
        pass
    abandoned.set()
    assert ended.wait(30) and not went_on


def test_jobs_under_way_count_towards_the_progress_which_never_goes_back():
    reported, heard = [], threading.Event()

    def work(job):
        progress.report(0.5)
        assert heard.wait(30)
        return job

    def listen(share):
        reported.append(share)
        if share > 0.2:  # two of the four are half done
            heard.set()

    with progress.listening(listen):
        assert list(threads.in_threads(work, "abcd", threads=2)) == list("abcd")
    assert reported == sorted(reported) and reported[-1] == 1


def test_the_progress_is_not_full_while_outcomes_wait_to_be_taken():
    reported, made = [], threading.Barrier(2)
    with progress.listening(reported.append):
        for _ in threads.in_threads(lambda job: made.wait(30), "ab", threads=2):
            time.sleep(0.05)
            assert max(reported, default=0) < 1
    assert reported[-1] == 1
