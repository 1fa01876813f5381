"""`spacy-ws teach`, as a process of its own, with its page in a real browser."""

import http.client
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

import spacy_ws
from spacy_ws.domains.learning.tables import AnswerTable

MARKUP = "<img src=x onerror=alert(1)>"
LINES = [
    f"𠮷は▲{file}{rank}{piece}と指した。"
    for file in range(1, 10)
    for rank in "四六七"
    for piece in "歩銀金"
]


@pytest.fixture
def teaching(write, tmp_path):
    raw = write("raw.txt", "\n".join(f"<b>{line}</b>" for line in LINES))

    @contextmanager
    def run():
        command = [sys.executable, "-m", "spacy_ws", "teach", raw, "-m", "ja", "-o", "m.sws"]
        with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as process:
            try:
                yield process, process.stdout.readline().strip()
            finally:
                process.kill()

    return run


@pytest.fixture(scope="module")
def browser():
    chromium, driver = map(shutil.which, ("chromium", "chromedriver"))
    if not (chromium and driver) and not os.environ.get("SPACY_WS_STRICT"):
        pytest.skip("needs chromium and chromedriver")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in (
        "headless",
        "no-sandbox",
        "disable-dev-shm-usage",
        "disable-background-networking",
    ):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield Page(opened)


class Page:
    def __init__(self, driver):
        self.driver = driver

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def text(self, selector):
        return self.all(selector)[0].text

    def settle(self):
        self.driver.execute_async_script("queue.then(arguments[0])")

    def open(self, url):
        self.driver.get(url)
        self.settle()

    def press(self, keys, selector="body"):
        self.all(selector)[0].send_keys(keys)
        self.settle()

    def click(self, selector, place=0):
        self.all(selector)[place].click()
        self.settle()

    def words(self, selector):
        script = (
            "return [...arguments[0].children].map(e => e.matches('.cut') ? '|' : e.textContent)"
        )
        return "".join(self.driver.execute_script(script, self.all(f"{selector} .after")[0]))


def test_keys_answer_and_a_killed_run_resumes(teaching, browser, tmp_path):
    def on_disk():
        return AnswerTable(tmp_path / "m.answers.tsv").answers

    with teaching() as (_, url):
        browser.open(url)
        first = browser.text("#word")
        assert first[0].isdigit() and first[1] in "四六七"
        assert len(browser.all("#examples .sentence")) == 3
        assert "<b>" in "".join(browser.text("#examples .after").split())
        assert "0.0% after" in browser.text("#progress")
        browser.press("y")
        assert on_disk() == {first: True}
        assert "0.0% after" not in browser.text("#progress")
        second = browser.text("#word")
        browser.press("n")
        assert on_disk() == {first: True, second: False}
        browser.press("u")
        assert (on_disk(), browser.text("#word")) == ({first: True}, second)
        browser.press("sy")
        assert list(on_disk().values()) == [True, None, True]
    browser.press("y")
    assert "has stopped" in browser.text("#message")

    with teaching() as (process, url):
        browser.open(url)
        assert "Answers: 2." in browser.text("#progress")
        assert browser.text("#word") not in on_disk()
        browser.click("#finish")
        assert "Wrote m.sws" in browser.text("#message")
        assert process.wait(30) == 0
    assert f"9{first[1]}" in spacy_ws.load(tmp_path / "m.sws").segment(f"▲9{first[1]}歩")


def test_clicks_cut_and_join_and_text_stays_text(teaching, browser, tmp_path):
    with teaching() as (_, url):
        browser.open(url)
        browser.driver.execute_script("paste.value = arguments[0]", f"😀山と図書\n{MARKUP}")
        browser.press("ny", "#paste")  # which are no answers there
        assert browser.words("#pasted") == "😀|山|と|図書"
        for gap, words in [
            (1, "😀|山と|図書"),
            (3, "😀|山と|図|書"),
            (3, "😀|山と|図書"),
            (1, "😀|山|と|図書"),
        ]:
            browser.click("#pasted .gap", gap)
            assert browser.words("#pasted") == words
        assert AnswerTable(tmp_path / "m.answers.tsv").answers == {
            "図書": True,
            "山と": ("山", "と"),
        }
        browser.click("#undo")
        assert browser.text("#pasted .before") == "Before: 😀 | 山 | と | 図書"

        before = browser.words("#examples")
        browser.click("#examples .focus + .gap")
        assert len(AnswerTable(tmp_path / "m.answers.tsv").answers) == 3
        assert browser.words("#examples") != before
        assert not browser.all("img, b")
        loaded = browser.driver.execute_script(
            "return performance.getEntriesByType('resource').map(e => e.name)"
        )
        assert loaded and all(name.startswith(url) for name in loaded)


def test_it_obeys_only_its_own_page(teaching, tmp_path):
    with teaching() as (_, url):
        address = urlsplit(url)
        own = {"Origin": f"http://{address.netloc}"}

        def ask(path, headers, body="{}", method="POST"):
            connection = http.client.HTTPConnection(address.hostname, address.port)
            connection.request(method, path, body.encode(), headers)
            reply = connection.getresponse()
            return reply.status, reply.read()

        assert address.hostname == "127.0.0.1"
        status, state = ask(f"{address.path}state", own)
        answer = json.dumps({"word": json.loads(state)["question"]["word"], "answer": True})
        assert status == 200
        for path, headers in [
            ("/answer", own),
            (f"/{'a' * 32}/answer", own),
            (f"{address.path}answer", {}),
            (f"{address.path}answer", {"Origin": "http://example.test"}),
            (f"{address.path}answer", own | {"Host": "example.test"}),
        ]:
            assert ask(path, headers, answer)[0] == 403
        for path in ("/", f"{address.path}finish", f"{address.path}../server.py"):
            assert ask(path, own, "", "GET")[0] == 403
        for body in ("", "[]", '{"word": "山", "answer": true}', '{"word": 1}'):
            assert ask(f"{address.path}answer", own, body)[0] == 400
        assert ask(f"{address.path}toggle", own, '{"text": "山", "at": 5}')[0] == 400
        assert not (tmp_path / "m.answers.tsv").exists()
        assert ask(f"{address.path}answer", own, answer)[0] == 200
