"""The progress line and the plot."""
import os
import pty
from contextlib import suppress
from math import log2
from xml.etree import ElementTree

import exact
from harness import ProgramTest, knapsack

SVG = "{http://www.w3.org/2000/svg}"


class ProgressTest(ProgramTest):
    def test_only_a_terminal_gets_a_progress_line(self):
        job = ["reduce", self.write("rows", knapsack(40, 50000)), "--certify", "path", "--timeout",
               "0.5"]
        self.assertNotRegex(self.certlat(*job, status=3).stderr, "\033|%")
        ours, theirs = pty.openpty()
        self.start("certlat", *job, stderr=theirs, env={**os.environ, "TERM": "xterm"})
        os.close(theirs)
        shown = b""
        with open(ours, "rb", buffering=0) as terminal, suppress(OSError):
            while chunk := terminal.read(4096):
                shown += chunk
        self.assertRegex(shown.decode(), r"certified +\d+%  precision \d+.* s\r\033\[Kround")


class PlotTest(ProgramTest):
    def curves(self):
        """The first panel's curves, read off against its grid."""
        panel = ElementTree.fromstring(self.read("plot.svg")).find(SVG + "g")
        heights = [float(line.get("d").split()[1].split("H")[0])
                   for line in panel.iter(SVG + "path")]
        ticks = [float(text.text) for text in panel.iter(SVG + "text")
                 if text.get("text-anchor") == "end"]
        scale = (ticks[-1] - ticks[0]) / (heights[-1] - heights[0])
        return abs(scale), [[ticks[0] + scale * (float(point.split(",")[1]) - heights[0])
                             for point in line.get("points").split()]
                            for line in panel.iter(SVG + "polyline")]

    def assert_shows(self, *bases, gram=None):
        pixel, curves = self.curves()
        self.assertEqual(len(curves), len(bases))
        for curve, rows in zip(curves, bases):
            lengths = [length for length in exact.gram_schmidt(rows, gram)[1] if length]
            self.assertEqual(len(curve), len(lengths))
            for drawn, length in zip(curve, lengths):
                self.assertAlmostEqual(drawn, log2(length) / 2, delta=pixel)

    def test_the_profiles_are_the_true_ones(self):
        for rows in (knapsack(8, 400), [[0, 0], [6, 2], [3, 1], [500, 1]],
                     exact.parse("[[0.001 0] [0.5 0.02]]")):
            self.assert_shows(rows, self.matrix("reduce", "--plot", "plot.svg", stdin=rows))

    def test_a_real_form(self):
        basis = self.matrix("reduce", "--plot", "plot.svg", "--gram",
                            self.write("gram", "[[1000*pi 50] [50 1]]"))
        self.assert_shows(exact.identity(2), basis, gram=exact.parse("[[3141.59265 50] [50 1]]"))
        self.assertIn(">accuracy<", self.read("plot.svg"))

    def test_an_empty_lattice(self):
        self.certlat("reduce", "--plot", "plot.svg", stdin="[]")
        self.assertIn("nothing to draw", self.read("plot.svg"))
