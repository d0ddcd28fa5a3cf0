# SPDX-License-Identifier: GPL-2.0
"""kstpctl's tables, help, manual and completion agree with one another and
with the netlink specification. The argument is the program."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import yaml

SOURCE = Path(__file__).resolve().parent.parent
SPEC = yaml.safe_load(
    (SOURCE / "../../Documentation/netlink/kstp.yaml").read_text())
KSTPCTL = sys.argv.pop()


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def choices(*words):
    """What the program offers in place of a wrong last word."""
    complaint = run(KSTPCTL, *words, "?").stderr
    offer = re.search(r"(?:use|must be) (.*?)(?:, not.*)?$", complaint)[1]
    return set(re.split(", | or ", offer))


def complete(*words):
    script = (f". {SOURCE}/completion.bash; COMP_WORDS=(kstpctl \"$@\");"
              "COMP_CWORD=$#; _kstpctl; echo ${COMPREPLY[@]}")
    return set(run("bash", "-c", script, "bash", *words).stdout.split())


def table(enum):
    return enum.replace("event-type", "event").replace("-", "_") + "_names"


class Tests(unittest.TestCase):
    def test_enums_have_the_names_of_the_spec(self):
        source = (SOURCE / "names.c").read_text()
        for enum in SPEC["definitions"]:
            if enum["type"] != "const":
                body = re.search(rf" {table(enum['name'])}\[\] = {{(.*?)}}",
                                 source, re.S)[1]
                self.assertEqual(re.findall(r'"(.*?)"', body), [
                    entry if isinstance(entry, str) else entry["name"]
                    for entry in enum["entries"]])

    def test_every_attribute_of_a_reply_has_a_key(self):
        source = (SOURCE / "attrs.c").read_text()
        for attr in SPEC["attribute-sets"][0]["attributes"]:
            name = attr["name"].replace("-", "_")
            if name not in ("pad", "trees", "check"):
                key = re.sub(r"(bridge|port)_name$", r"\1", name)
                names = table(attr["enum"]) if "enum" in attr else ""
                self.assertRegex(source, rf'_A_{name.upper()}\] = {{ '
                                 rf'"{key}(_ifindex)?", .*{names} }}')

    def test_every_setting_is_explained_and_completed(self):
        manual = (SOURCE / "kstpctl.8").read_text().replace("\\-", "-")
        usage = run(KSTPCTL, "help").stdout
        for kind in "bridge", "port", "mst":
            settings = choices(kind, "set", "x")
            self.assertEqual(complete(kind, "set", "x", "") - {"tree"},
                             settings)
            for setting in settings:
                self.assertIn(f"[{setting} ", usage)
                self.assertRegex(manual, rf"\.TP\n\.B[IR] {setting} ")

    def test_values_are_completed(self):
        for words in ("bridge set x protocol", "bridge set x cost-table",
                      "port set x edge", "port set x link-type",
                      "port set x loop-guard"):
            self.assertEqual(complete(*words.split(), ""),
                             choices(*words.split()))
        self.assertEqual(complete("-j", "sh"), {"show", "showconf"})
        self.assertEqual(complete(*"mst set x instance 1".split(), ""),
                         {"vlans"})

    def test_the_manual_pages_format_cleanly(self):
        for page in "kstpctl.8", "kstp.conf.5":
            done = run("groff", "-man", "-ww", "-z", SOURCE / page)
            self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_a_huge_file_is_refused(self):
        with tempfile.NamedTemporaryFile() as file:
            file.truncate(1 << 40)
            for path in file.name, "/dev/zero":
                self.assertIn("larger than the limit of 4 MiB",
                              run(KSTPCTL, "apply", path).stderr)

    def test_bad_arguments_get_one_plain_line(self):
        for words in ("\033[2J", "-x", "show a b", "apply", "apply / check",
                      "apply /absent", "apply x dev", "-j graph", "history",
                      "graph a b", "graph tree 4095", "port clear a b"):
            done = run(KSTPCTL, *words.split())
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertRegex(done.stderr, r"\Akstpctl: [ -~]+\n\Z")


result = unittest.main(exit=False, testRunner=unittest.TextTestRunner(
    verbosity=0, stream=sys.stdout)).result
failed = len(result.failures) + len(result.errors)
print(f"{result.testsRun - failed} passed, {failed} failed")
