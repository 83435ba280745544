"""The examples, and every `console` and `pycon` block of the README and the manual."""
import doctest
import re
import sys

from harness import ROOT, ProgramTest


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def matches(shown, printed):
    return doctest.OutputChecker().check_output(shown, printed,
                                                doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)


class ExampleTest(ProgramTest):
    def test_the_demo_shows_a_rise_in_accuracy(self):
        done = self.execute(ROOT / "examples/demo.sh")
        self.assertGreater(len(set(re.findall(r"oracle for accuracy (\d+)", done.stderr))), 1)
        self.assertIn("needs-accuracy", done.stderr)
        self.assertIn("\naccepted\n", done.stdout)

    def test_the_mpmath_example(self):
        done = self.execute(sys.executable, ROOT / "examples/mpmath_oracle.py")
        self.assertRegex(done.stdout, r"\AProved reduced.*\n(\[.*\]\n){8}\Z")


class ManualTest(ProgramTest):
    pages = [*ROOT.glob("README.md"), *sorted((ROOT / "docs").glob("*.md"))]

    def test_console_blocks(self):
        """A command shows its standard output, or standard error and then that. "..." is any text.

        A command that shows nothing must succeed.
        """
        (self.folder / "examples").symlink_to(ROOT / "examples")
        commands = [(page.name, *found) for page in self.pages for block in blocks(page, "console")
                    for found in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block,
                                            re.MULTILINE)]
        self.assertTrue(commands)
        for page, command, shown in commands:
            with self.subTest(page=page, command=command):
                done = self.execute("bash", "-c", command, status=None if shown else 0)
                both = done.stderr + done.stdout
                if shown:
                    self.assertTrue(matches(shown, done.stdout) or matches(shown, both), both)

    def test_python_blocks(self):
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
        for page in self.pages:
            text = "\n".join(blocks(page, "pycon"))
            runner.run(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0))
        self.assertEqual(runner.failures, 0)
        self.assertGreater(runner.tries, 0)
