"""Edits files under a real `sensim ... --watch`. Every wait is for a message or for the contents of a file."""

import os
import signal
import struct
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))


def constant(value, more=""):
    return f"outputs: {{y: {{from: {value}}}}}\nsimulation: {{stop: 1, interval: 1}}\n{more}\n"


# Its warning says that the files are read and the run begins, which would then take days.
ENDLESS = """
blocks: {open: {type: resistor, resistance: 1 ohm}, earth: {type: ground}}
connections: [earth -- open.a]
variables: {x: {initial: 1}, y: {}}
equations: [der(x) = y, der(y) = -x]
simulation: {stop: 1e12, interval: 1e12}
"""
IMPORTING = constant("p.y", "import: parts/part.yaml\nblocks: {p: {type: part}}")
DRIVEN = constant("u", "inputs: {u: {}}")


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)


def save_by_rename(name, text):
    write(name + ".new", text)
    os.replace(name + ".new", name)


def last_value():
    return float(Path("out.csv").read_text().splitlines()[-1].split(",")[-1])


class Watch(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)

    def start(self, *arguments, command="run", output="out.csv"):
        self.process = subprocess.Popen(
            [PROGRAM, command, "d.yaml", "--watch", *(["-o", output] if output else []), *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.addCleanup(self.process.communicate)
        self.addCleanup(self.process.kill)

    def read_until(self, text):
        said = ""
        while text not in said:
            line = self.process.stderr.readline()
            self.assertTrue(line, f"it ended before saying '{text}':\n{said}")
            said += line
        return said

    def round(self):
        return self.read_until("until Ctrl-C")

    # A slow machine may show the watch a save that is half done, so there may be rounds before the one wanted.
    def await_value(self, value):
        while "sensim: done" not in self.round() or last_value() != value:
            pass

    def await_error(self, text):
        while text not in (said := self.round()):
            pass
        self.assertIn("sensim: failed", said)

    def end(self, how=signal.SIGINT):
        self.process.send_signal(how)
        self.assertEqual(self.process.wait(), 130)
        self.assertNotIn("error", self.process.stderr.read())

    def test_every_way_of_saving_is_seen(self):
        write("d.yaml", constant(1))
        self.start()
        self.await_value(1)
        write("d.yaml", constant(2))
        self.await_value(2)
        for value in (3, 4):
            save_by_rename("d.yaml", constant(value))
            self.await_value(value)
        os.rename("d.yaml", "d.yaml~")
        self.await_error("cannot read 'd.yaml'")
        write("d.yaml", constant(5))
        self.await_value(5)
        before = os.stat("d.yaml")
        write("d.yaml", constant(6))
        os.utime("d.yaml", ns=(before.st_atime_ns, before.st_mtime_ns))
        self.await_value(6)
        self.end()

    def test_a_link_is_followed_anew(self):
        write("one.yaml", constant(1))
        write("two.yaml", constant(2))
        os.symlink("one.yaml", "d.yaml")
        self.start()
        self.await_value(1)
        os.symlink("two.yaml", "link")
        os.replace("link", "d.yaml")
        self.await_value(2)
        save_by_rename("two.yaml", constant(3))
        self.await_value(3)

    def test_the_last_of_quick_saves_counts(self):
        write("d.yaml", constant(0))
        self.start()
        self.await_value(0)
        for value in (2, 4, 6):
            write("d.yaml", constant(value - 1))
            write("d.yaml", constant(value))
            self.await_value(value)
        write("d.yaml", constant(7))
        self.read_until("changed")
        write("d.yaml", constant(8))
        self.await_value(8)

    def test_a_broken_edit_keeps_the_output(self):
        write("d.yaml", constant(1))
        self.start()
        self.await_value(1)
        for text, error in (("outputs: {y: [", "not valid YAML"), (constant("z"), "'z'"), ("", "is empty")):
            save_by_rename("d.yaml", text)
            self.await_error(error)
            self.assertEqual(last_value(), 1)
        write("d.yaml", constant(2))
        self.await_value(2)

    def test_a_new_import_may_be_missing_and_then_broken(self):
        self.start()
        self.await_error("cannot read 'd.yaml'")
        write("d.yaml", IMPORTING)
        self.await_error("cannot read 'parts/part.yaml'")
        write("parts/part.yaml", "outptus: {}")
        self.await_error("unknown key 'outptus'")
        write("parts/part.yaml", "import: inner.yaml\nblocks: {i: {type: inner}}\noutputs: {y: {from: i.y}}")
        self.await_error("cannot read 'parts/inner.yaml'")
        for value in (1, 2):
            write("parts/inner.yaml", f"outputs: {{y: {{from: {value}}}}}")
            self.await_value(value)

    def test_a_copy_takes_the_place_of_a_shipped_diagram(self):
        write("d.yaml", constant(1, "import: pneumatic_sensor"))
        self.start()
        self.assertIn("done; watching d.yaml until", self.round())
        write("pneumatic_sensor.yaml", "outptus: {}")
        self.await_error("unknown key 'outptus'")

    def test_recordings_and_saved_fits_are_watched(self):
        write(
            "d.yaml",
            constant(
                "u + r + k", "inputs: {u: {}}\nparameters: {k: 0}\nblocks: {r: {type: recording, file: r.csv}}"
            ),
        )
        write("r.csv", "t,r\n0,10\n1,10\n")
        write("fit.yaml", "set: {k: 100}")
        self.start("--input", "u=u.csv:2", "--load", "fit.yaml")
        self.await_error("cannot read 'u.csv'")
        write("u.csv", "t,u\n0,1\n1,1\n")
        self.await_value(111)
        write("r.csv", "t,r\n0,20\n1,20\n")
        self.await_value(121)
        write("fit.yaml", "set: {k: 200}")
        self.await_value(221)

    def test_both_files_of_a_wfdb_record_are_watched(self):
        write("d.yaml", DRIVEN)
        self.start("--input", "u=record")
        self.await_error("cannot read 'record'")
        Path("record.dat").write_bytes(struct.pack("<2h", 4, 4))
        write("record.hea", "record 1 1 2\nrecord.dat 16 2/V\n")
        self.await_value(2)
        Path("record.dat").write_bytes(struct.pack("<2h", 6, 6))
        self.await_value(3)

    def test_a_workbook_is_watched(self):
        def save(value):
            rows = "".join(f"<row><c><v>{t}</v></c><c><v>{value}</v></c></row>" for t in (0, 1, 2))
            with zipfile.ZipFile("u.xlsx", "w") as book:
                book.writestr("xl/workbook.xml", '<workbook><sheets><sheet name="a" id="r"/></sheets></workbook>')
                book.writestr(
                    "xl/_rels/workbook.xml.rels",
                    '<Relationships><Relationship Id="r" Target="worksheets/a.xml"/></Relationships>',
                )
                book.writestr("xl/worksheets/a.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")

        write("d.yaml", DRIVEN)
        save(1)
        self.start("--input", "u=u.xlsx:2,time=1")
        self.assertIn("sensim: done", self.round())
        save(2)
        self.await_value(2)

    def test_an_edit_abandons_the_run_and_ctrl_c_ends_one(self):
        write("d.yaml", ENDLESS)
        self.start()
        self.read_until("warning")
        save_by_rename("d.yaml", constant(1))
        self.await_value(1)
        save_by_rename("d.yaml", ENDLESS)
        self.read_until("warning")
        self.end()
        self.assertEqual(last_value(), 1)
        self.assertEqual(sorted(os.listdir()), ["d.yaml", "out.csv"])

    def test_a_recording_that_changes_during_a_run_brings_another(self):
        write("d.yaml", DRIVEN + "parameters: {k: 0}")
        write("u.csv", "t,u\n0,1\n1,1\n")
        # The command reads the recording, and then waits for the fit to come through a pipe.
        os.mkfifo("fit")
        self.start("--input", "u=u.csv", "--load", "fit")
        for value in (1, 2):
            with open("fit", "w") as fit:
                if value == 1:
                    write("u.csv", "t,u\n0,2\n1,2\n")
                fit.write("set: {k: 1}")
            self.assertIn("sensim: done", self.round())
            if value == 1:
                self.read_until("u.csv changed")
        self.assertEqual(last_value(), 2)

    def test_outputs_and_dropped_imports_start_nothing(self):
        write("d.yaml", IMPORTING)
        write("parts/part.yaml", "outputs: {y: {from: 1}}")
        self.start("--plot", "out.svg")
        self.assertIn("watching d.yaml and parts/part.yaml until", self.round())
        for value in (2, 3):
            save_by_rename("d.yaml", constant(value))
            self.assertEqual(self.round(), "sensim: d.yaml changed\nsensim: done; watching d.yaml until Ctrl-C\n")
            self.assertEqual(last_value(), value)
            write("parts/part.yaml", "broken: [")
        self.end(signal.SIGTERM)

    def test_results_reach_a_pipe_at_once(self):
        write("d.yaml", constant(1))
        self.start(output=None)
        self.assertEqual([self.process.stdout.readline() for _ in "ty"], ["t = 1 s\n", "y = 1\n"])
        self.process.stdout.close()
        self.process.stdout = None
        save_by_rename("d.yaml", constant(2))
        self.read_until("standard output could not be written")
        self.assertEqual(self.process.wait(), 2)

    def test_drawings_and_reports_equal_those_made_once(self):
        for command, output, options in (("draw", "out.svg", []), ("report", "out.html", ["--no-studies"])):
            save_by_rename("d.yaml", constant("first", "blocks: {first: {type: sine, frequency: 1 Hz}}"))
            self.start(*options, command=command, output=output)
            self.round()
            save_by_rename("d.yaml", constant("renamed", "blocks: {renamed: {type: sine, frequency: 1 Hz}}"))
            self.assertIn("sensim: done", self.round())
            watched = Path(output).read_text()
            self.assertIn("renamed", watched)
            sound = Path("d.yaml").read_text()
            save_by_rename("d.yaml", "blocks: [")
            self.await_error("not valid YAML")
            self.assertEqual(Path(output).read_text(), watched)
            self.end()
            write("d.yaml", sound)
            subprocess.run([PROGRAM, command, "d.yaml", "-o", output, *options], check=True)
            self.assertEqual(Path(output).read_text(), watched)
        self.assertIn("sensim report d.yaml --no-studies --output out.html", watched)


unittest.main()
