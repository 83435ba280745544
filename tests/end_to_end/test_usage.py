"""Help, mistakes, and the files that a mistake must not cost."""
import re

from harness import ROOT, ProgramTest


class UsageTest(ProgramTest):
    def test_each_command_has_examples_and_documented_flags(self):
        manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
        commands = re.findall(r"^  (\w+)  +[A-Z]", self.certlat("--help").stdout, re.MULTILINE)
        self.assertIn("reduce", commands)
        for command in commands:
            text = self.certlat(command, "--help").stdout
            self.assertIn(f"certlat {command}", text.partition("Examples:")[2])
            for flag in re.findall(r"--[a-z-]+", text):
                self.assertTrue(flag in manual, f"the manual lacks {flag}")

    def test_the_version_is_the_python_packages(self):
        version = self.certlat("--version").stdout.split()[1]
        self.assertIn(f'version = "{version}"', (ROOT / "client/python/pyproject.toml").read_text())

    def test_mistakes_are_named(self):
        self.write("rows", "[[1]]")
        for words, line in [
            ("Usage", ""),
            ("no command", "rows"),
            ("no option", "reduce --delat 0.9"),
            ("--delta", "reduce --delta"),
            ("--delta needs an exact number", "reduce -d pi"),
            ("delta", "reduce rows -d 1"),
            ("--timeout needs", "reduce --timeout nan"),
            ("--threads needs", "reduce --threads 2x"),
            ("--certify needs", "reduce --certify all"),
            ("--format needs", "reduce --format xml"),
            ("-a needs lll", "reduce -a svp"),
            ("not both", "reduce --gram rows --oracle true"),
            ("standard input", "reduce - --gram -"),
            ("--output-dir", "reduce rows rows"),
            ("one file a job", "reduce rows --output-dir out --plot p.svg"),
            ("--checkpoint", "reduce rows --resume"),
            ("--certify path", "reduce rows --steps log --certify result"),
            ("--server", "reduce rows --tls"),
            ("--server needs", "reduce rows --server a:1,"),
            ("--server", "health"),
            ("unexpected", "verify rows rows"),
            ("absent", "reduce absent"),
        ]:
            with self.subTest(line):
                self.assert_fails(2, words, *line.split())

    def test_operands_after_two_dashes_are_files(self):
        self.assertEqual(self.matrix("reduce", "--", self.write("-of", "[[7]]")), [[7]])

    def test_no_output_replaces_an_input_or_another_output(self):
        self.write("rows", "[[1]]")
        (self.folder / "link").symlink_to("rows")
        for flags in ("--transform rows", "--plot link", "--transform a --relations ./a",
                      "--output-dir .", "./rows --output-dir out"):
            self.assert_fails(2, "would replace", "reduce", "rows", *flags.split())
        self.assertEqual(self.read("rows"), "[[1]]")

    def test_an_unwritable_output_is_found_before_the_job(self):
        for path in ("absent/u", "."):
            self.assert_fails(2, "cannot write", "reduce", "--oracle", "touch", "--transform", path)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_failed_job_leaves_older_files_as_they_were(self):
        self.certlat("reduce", "--gram", self.write("gram", "[[-1]]"), "--steps",
                     self.write("steps", "older"), status=2)
        self.assertEqual(self.read("steps"), "older")
        self.assertEqual(len(list(self.folder.iterdir())), 2)

    def test_a_full_disk_is_an_error(self):
        done = self.execute("sh", "-c", "certlat reduce >/dev/full", stdin="[[1]]", status=2)
        self.assertIn("cannot write standard output", done.stderr)
