"""Every example's report, laid out by a real browser."""

import base64
import html
import json
import os
import re
import shutil
import subprocess

import pytest

from commands import run
from quakesource._cli import cli

JOBS = [name for name, job in cli.commands.items() if "example" in [p.name for p in job.params]]
# A figure is put into the page, since the text inside an image cannot be measured.
INSPECT = """
<script>
function overlaps(image) {
  const holder = document.body.appendChild(document.createElement("div"));
  const bytes = Uint8Array.from(atob(image.src.split(",")[1]), c => c.charCodeAt(0));
  holder.innerHTML = new TextDecoder().decode(bytes);
  const texts = [...holder.querySelectorAll("text")].filter(t => {
    const turn = t.getCTM();
    return t.textContent.trim() && Math.abs(turn.a * turn.b) < 1e-6;
  });
  const boxes = texts.map(t => t.getBoundingClientRect());
  const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
  const found = boxes.flatMap((a, i) => boxes.slice(0, i).flatMap((b, j) =>
    shared(a, b, "left", "right") > 4 && shared(a, b, "top", "bottom") > 5
      ? [`${texts[i].textContent.trim()} | ${texts[j].textContent.trim()}`] : []));
  holder.remove();
  return found;
}
onload = () => {
  const images = [...document.images];
  document.title = JSON.stringify({
    requests: performance.getEntriesByType("resource").map(each => each.name),
    undrawn: images.filter(image => !image.naturalWidth).map(image => image.alt),
    too_wide: document.documentElement.scrollWidth > innerWidth,
    overlaps: images.flatMap(overlaps),
  });
};
</script>
"""
# One known fault shows that the inspection can see.
CLASH = b"""<svg xmlns="http://www.w3.org/2000/svg" width="99" height="40">
<text x="5" y="20">under</text><text x="9" y="22">over</text></svg>"""


@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium")
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium")
    return found


def test_reports_draw_offline_with_no_text_over_other_text(browser, tmp_path):
    pages = []
    for job in JOBS:
        run(job, "--example", "--out", tmp_path / job)
        page = (tmp_path / job / "report.html").read_text(encoding="utf-8")
        assert "<img" in page
        assert not re.search(r"""<script|(src|href)=["'](?!data:|#)|url\(|@import""", page)
        page, policies = re.subn(r"<meta http-equiv=.*default-src 'none'.*>", "", page)
        assert policies == 1
        pages.append(page)
    pages.append(f'<img src="data:image/svg+xml;base64,{base64.b64encode(CLASH).decode()}">')
    (tmp_path / "all.html").write_text("".join(pages) + INSPECT, encoding="utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    flags += [f"--user-data-dir={tmp_path / 'profile'}", "--window-size=1140,900", "--dump-dom"]
    command = [browser, *flags, (tmp_path / "all.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()
    found = json.loads(html.unescape(re.search(r"<title>(.*?)</title>", shown)[1]))
    assert found == {"requests": [], "undrawn": [], "too_wide": False, "overlaps": ["over | under"]}
