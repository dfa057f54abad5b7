"""Every example's report, laid out by a real browser."""

import base64
import html
import json
import os
import re
import shutil
import subprocess

import numpy as np
import pytest

from commands import run
from made_results import as_result, made_results
from quakesource._cli import cli
from quakesource.source._report import page as page_of

JOBS = [name for name, job in cli.commands.items() if "example" in [p.name for p in job.params]]
# A figure is put into the page, since the text inside an image cannot be measured.
INSPECT = """
<script>
function faults(image) {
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
    shared(a, b, "left", "right") > 2 && shared(a, b, "top", "bottom") > 4
      ? [`${texts[i].textContent.trim()} | ${texts[j].textContent.trim()}`] : []));
  const edge = holder.querySelector("svg").getBoundingClientRect();
  boxes.forEach((box, i) => {
    const lost = Math.max(box.width - shared(box, edge, "left", "right"),
                          box.height - shared(box, edge, "top", "bottom"));
    if (lost > 2) found.push(`${texts[i].textContent.trim()} is cut`);
  });
  holder.remove();
  return found;
}
onload = () => {
  const images = [...document.images];
  document.title = JSON.stringify({
    requests: performance.getEntriesByType("resource").map(each => each.name),
    undrawn: images.filter(image => !image.naturalWidth).map(image => image.alt),
    too_wide: [...document.querySelectorAll("iframe")].filter(frame =>
      frame.contentDocument.documentElement.scrollWidth > frame.width).map(frame => frame.name),
    faults: images.flatMap(faults),
  });
};
</script>
"""
# Known faults show that the inspection can see.
CLASH = b"""<svg xmlns="http://www.w3.org/2000/svg" width="99" height="40">
<text x="5" y="20">under</text><text x="9" y="22">over</text><text x="90" y="36">edge</text>
</svg>"""
# In CSS pixels; A4 less its margins for paper.
WIDTHS = {"desk": 1140, "phone": 360, "paper": 703}


@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium")
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium")
    return found


def inspect(browser, pages, folder):
    """What is wrong with the pages, which are given by name."""
    frames = []
    for name, page in pages.items():
        bare = re.sub(r'src="data:[^"]*"', "", page)
        for medium, width in WIDTHS.items():
            text = bare.replace("@media print", "@media all") if medium == "paper" else bare
            frames.append(
                f'<iframe name="{name} on {medium}" width="{width}" srcdoc="{html.escape(text)}">'
                "</iframe>"
            )
    whole = "".join([*pages.values(), *frames, INSPECT])
    (folder / "all.html").write_text(whole, encoding="utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    flags += [f"--user-data-dir={folder / 'profile'}", "--window-size=1140,900", "--dump-dom"]
    command = [browser, *flags, (folder / "all.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()
    return json.loads(html.unescape(re.search(r"<title>(.*?)</title>", shown)[1]))


def long_names(folder):
    """Arguments for `response` on eight faint records whose files have long names."""
    rng = np.random.default_rng(0)
    paths = [folder / f"{'WAVEFORM_OF_A_DAM_' * 5}{i}.txt" for i in range(8)]
    for path in paths:
        np.savetxt(path, rng.normal(0, 1e-5, 200))
    return ["response", *paths, "--dt", "0.01", "--units", "m/s2"]


def test_reports_draw_offline_and_all_their_text_can_be_read(browser, tmp_path):
    pages = {}
    commands = {job: [job, "--example"] for job in JOBS} | {"long": long_names(tmp_path)}
    for name, command in commands.items():
        run(*command, "--out", tmp_path / name)
        pages[name] = (tmp_path / name / "report.html").read_text(encoding="utf-8")
    pages["catalogue"] = page_of(as_result(made_results(40, [0] * 100)))
    for name, page in pages.items():
        assert "<img" in page
        assert not re.search(r"""<script|(src|href)=["'](?!data:|#)|url\(|@import""", page)
        pages[name], policies = re.subn(r"<meta http-equiv=.*default-src 'none'.*>", "", page)
        assert policies == 1
    source = f"data:image/svg+xml;base64,{base64.b64encode(CLASH).decode()}"
    pages["faulty"] = f'<img src="{source}"><p style="width: 500px">wide</p>'
    assert inspect(browser, pages, tmp_path) == {
        "requests": [],
        "undrawn": [],
        "too_wide": ["faulty on phone"],
        "faults": ["over | under", "edge is cut"],
    }
