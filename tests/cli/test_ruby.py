from html.parser import HTMLParser

import pytest


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.languages, self.lines, self.readings = [], [], [], []
        self.inside = None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.inside = tag
        if tag == "p":
            self.lines.append("")
            self.languages.append(dict(attributes).get("lang"))

    def handle_endtag(self, tag):
        self.inside = "p" if tag in ("rt", "ruby") else None

    def handle_data(self, data):
        if self.inside == "rt":
            self.readings.append(data)
        elif self.inside in ("p", "ruby"):
            self.lines[-1] += data


def test_each_line_is_a_paragraph_in_its_language(cli):
    lines = ["猫が  好きです。", "", "我们去银行。", "Just plain words"]
    code, printed, _ = cli("segment", "--format", "ruby", stdin="\n".join(lines))
    page = Page(printed)
    assert (code, page.lines, printed.count("\n")) == (0, lines, len(lines))
    assert page.languages == ["ja", None, "zh", None]
    assert page.readings == ["ねこ", "す", "wǒ", "men", "qù", "yín", "háng"]


def test_several_files_make_one_page(cli, write):
    files = write("a.txt", "猫\n"), write("b.txt", "犬\n")
    printed = cli("segment", "-m", "ja", *files, "--format", "ruby")[1]
    assert (Page(printed).lines, printed.count("<!DOCTYPE")) == (["猫", "犬"], 1)


def test_text_stays_text(cli):
    text = '</p><script>alert("猫")</script>&amp;<!-- 犬'
    page = Page(cli("segment", "-m", "ja", "--format", "ruby", stdin=text)[1])
    assert page.lines == [text]
    assert set(page.tags) == {"meta", "title", "style", "p", "ruby", "rt"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["th"], "no readings"),
        (["ja", "--terms"], "only the text"),
        (["ja", "--sentences"], "only the text"),
        (["ja", "--fields", "pos"], "only the text"),
        (["ja", "--column", "text"], "--fields reading"),
    ],
)
def test_mistakes(cli, arguments, message):
    code, printed, errors = cli("segment", "-m", *arguments, "--format", "ruby", stdin="text\n猫\n")
    assert (code, printed, message in errors) == (1, "", True)
