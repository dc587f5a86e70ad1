import json
import os
import re
import shutil
import subprocess
from html import unescape

import pytest

from eulerproof import paper
from eulerproof.report.prose import as_html
from eulerproof.report.web.graph import graph_of
from eulerproof.report.web.page import page

pytestmark = pytest.mark.xdist_group("paper")

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run "
    "--disable-background-networking --disable-component-update --disable-sync"
)

# The page sits in a frame, since a headless window cannot be as narrow as a phone.
PROBE = """<iframe src="index.html" style="width: %dpx; height: 800px"></iframe><pre></pre><script>
document.querySelector("iframe").onload = async ({target: {contentDocument: page}}) => {
  const all = selector => [...page.querySelectorAll(selector)];
  const folded = all("details math").filter(node => !node.checkVisibility()).length;
  all("details").forEach(node => node.open = true);
  await page.fonts.load('1em "Embedded Math"');
  document.querySelector("pre").textContent = JSON.stringify({
    folded,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    claims: all("article").length,
    figures: all("img").filter(node => node.naturalWidth > 0).length,
    fonts: [...page.fonts].map(font => font.status),
    unset: all("math").filter(node => node.textContent.includes("\\\\")).length,
    deadLinks: all("a").filter(node => !page.getElementById(node.hash.slice(1))).length,
  });
};</script>"""

HOSTILE_FILE = '''"""<script>title</script>

<img src=x> {{ 7 * 7 }}
"""
from sympy import Function, Symbol
from eulerproof.claims import *

x = Symbol("<script>x", real=True)
f = Function("<script>f")
y = named("<script>y", f(x))
mine = Claim(
    id="mine", title='"><script>t', covers=["<script>c"], remark="z^{<script>}", statement=Eq(y, f(x)),
    proof=[equals(f(x), "`<script>`")], examples=[{"<script>f": lambda u: u}],
)
wrong = Claim(id="wrong", title="", statement=Eq(x, 2 * x))
'''


@pytest.fixture(scope="module")
def html(paper_results):
    return page(paper(), paper_results, 60, is_whole_paper=True)


def test_it_needs_no_network(html):
    assert {address[:5] for address in re.findall(r'(?:src="|url\()(?!#)([^")]*)', html)} == {"data:"}
    assert all(address.startswith("#") for address in re.findall(r'href="([^"]*)', html))


def test_every_claim_is_there_with_its_verdict(html, paper_results):
    cards = re.findall(r'<article id="(.*?)" class="claim (\w+)">(.*?)</article>', html, re.DOTALL)
    assert [card[:2] for card in cards] == [(claim.id, one.verdict) for claim, one in paper_results.items()]
    for _, verdict, body in cards:
        assert "<math" in body
        assert "<summary>Numbers" in body
        assert ("<summary>Derivation" in body) == (verdict != "supported")
        assert ("As printed" in body) == (verdict == "corrected")
    assert re.search(r"Checked to 60 digits.*sympy 1\.", html, re.DOTALL)


@pytest.mark.skipif(not BROWSER and not os.environ.get("CI"), reason="Chromium is not installed")
@pytest.mark.parametrize("width", [360, 1200])
def test_in_a_browser(html, paper_results, tmp_path, width):
    (tmp_path / "index.html").write_text(html, "utf-8")
    (tmp_path / "probe.html").write_text(PROBE % width)
    flags = [*QUIET.split(), f"--user-data-dir={tmp_path / 'profile'}", "--allow-file-access-from-files"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [
        BROWSER,
        *flags,
        "--virtual-time-budget=20000",
        "--dump-dom",
        (tmp_path / "probe.html").as_uri(),
    ]
    dump = subprocess.run(command, capture_output=True, text=True, timeout=180, check=True).stdout
    seen = json.loads(unescape(re.search("<pre>(.*?)</pre>", dump)[1]))
    assert seen.pop("folded") > 400
    expected = {"overflow": 0, "figures": 8, "fonts": ["loaded"], "unset": 0, "deadLinks": 0}
    assert seen == expected | {"claims": len(paper_results)}


def test_a_users_file_is_reported_and_its_text_stays_text(run, tmp_path):
    (tmp_path / "mine.py").write_text(HOSTILE_FILE)
    assert run("report", tmp_path / "mine.py", "--out", tmp_path / "site").status == 1
    html = (tmp_path / "site/index.html").read_text("utf-8")
    assert re.findall(r'class="claim (\w+)', html) == ["confirmed", "refuted"]
    assert "<script" not in html
    assert "&lt;img src=x&gt; {{ 7 * 7 }}" in html


def test_a_hopeless_folder_is_refused_before_the_work(run, tmp_path):
    (tmp_path / "file").write_text("kept")
    outcome = run("report", "--out", tmp_path / "file/site")
    assert outcome.status == 2
    assert "not a folder" in outcome.err


def test_the_graph_puts_supports_first_and_drops_implied_arrows():
    graph = graph_of(["theorem"], {"theorem": ["lemma", "fact"], "lemma": ["fact"], "other": ["fact"]})
    assert graph.nodes == ("fact", "lemma", "theorem")
    assert [row for row, _ in graph.arcs] == [0, 1]


def test_prose_raises_and_lowers():
    assert (
        as_html("f_1 < e^{ix}·2^-N, my_file") == "f<sub>1</sub> &lt; e<sup>ix</sup>·2<sup>-N</sup>, my_file"
    )
