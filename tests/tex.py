"""Running TeX, for the tests that are marked `tex`."""

import subprocess


def compiled(document, folder):
    """What TeX has to say."""
    (folder / "derived.tex").write_text(document)
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "derived.tex"],
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert run.returncode == 0, run.stdout[-1500:]
    return run.stdout


def article(parts, size="10pt"):
    """A paper that loads amsmath and changes nothing."""
    preamble = rf"\documentclass[{size}]{{article}}\usepackage{{amsmath}}"
    return "\n\n".join([preamble, r"\begin{document}", *parts, r"\end{document}"])
