"""Holds `sensim schema` against the project's diagrams, against typos, and against the program's own parsers."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import yaml
from jsonschema import Draft7Validator

PROGRAM = os.path.abspath(sys.argv.pop(1))
ROOT = Path(__file__).resolve().parent.parent


class Loader(yaml.SafeLoader):
    """Types scalars as YAML 1.2 does, which editors use: `on` and `=` are words."""

    yaml_implicit_resolvers = {}


for tag, pattern in (
    ("null", "~|null|"),
    ("bool", "true|false"),
    ("int", "-?(0|[1-9][0-9]*)"),
    ("float", r"-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?"),
):
    Loader.add_implicit_resolver("tag:yaml.org,2002:" + tag, re.compile(f"({pattern})$"), None)


def sensim(*arguments):
    return subprocess.run([PROGRAM, *arguments], capture_output=True, text=True)


def schema_of(*diagram):
    ran = sensim("schema", *diagram)
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stdout)


SCHEMA = schema_of()


def faults(text, schema=SCHEMA):
    document = json.loads(json.dumps(yaml.load(text, Loader)))
    return [f"{list(error.path)}: {error.message}" for error in Draft7Validator(schema).iter_errors(document)]


def parts(schema, root, node):
    """The schema and all that applies with it to the node."""
    if isinstance(schema, bool):
        return
    if "$ref" in schema:
        schema = root["definitions"][schema["$ref"].split("/")[-1]]
    yield schema
    inner = schema.get("allOf", []) + schema.get("anyOf", [])
    if "if" in schema and Draft7Validator(schema["if"]).is_valid(node):
        inner.append(schema["then"])
    for each in inner:
        yield from parts(each, root, node)


def offers(text, root=SCHEMA):
    """What an editor can offer in place of the key or the word `qqqqq`: the schema of each, by its name."""

    def search(schema, node):
        for part in parts(schema, root, node):
            if node == "qqqqq":
                yield from ((word, part) for word in part.get("enum", []))
            elif isinstance(node, list):
                for item in node:
                    yield from search(part.get("items", True), item)
            elif isinstance(node, dict):
                known = part.get("properties", {})
                if "qqqqq" in node:
                    yield from known.items()
                for key, item in node.items():
                    yield from search(known.get(key, part.get("additionalProperties", True)), item)

    found = {}
    for name, schema in search(root, yaml.load(text, Loader)):
        found.setdefault(name, {}).update(schema)
    return found


MODEL = "parameters: {k: 1}\noutputs: {y: {from: k}}\nsimulation: {stop: 1}\n"


def study(keys):
    return MODEL + f"studies: {{s: {{{keys}}}}}"


def case(keys):
    return MODEL + f"validation: {{c: {{{keys}}}}}"


# A command, and a diagram with an unknown key or word at one of the places where the parsers have a list.
PROBES = [
    ("check", "qqqqq: 1"),
    ("check", "types: {a: {qqqqq: 1}}"),
    *(("check", f"{name}: {{a: {{qqqqq: 1}}}}") for name in ("parameters", "inputs", "outputs", "variables")),
    ("check", "domains: {a: {qqqqq: 1}}"),
    ("check", "domains: {a: {potential: {T: {qqqqq: 1}}, flow: {Q: W}}}"),
    ("check", "ports: {a: qqqqq}"),
    ("check", "events: [{qqqqq: 1}]"),
    ("check", "checks: [{qqqqq: 1}]"),
    ("check", "environment: {qqqqq: 1}\noutputs: {y: {from: env.pressure}}"),
    ("check", "simulation: {qqqqq: 1}"),
    ("check", "simulation: {method: qqqqq}"),
    ("check", MODEL + "measures: {m: {type: harmonics, qqqqq: 1}}"),
    ("check", MODEL + "measures: {m: {type: growth_rate, qqqqq: 1}}"),
    ("check", MODEL + "measures: {m: {type: difference, of: y, against: y, max: {qqqqq: 1}}}"),
    ("draw", "blocks: {a: {type: sine, draw: {qqqqq: 1}}}"),
    ("sweep", study("type: qqqqq")),
    *((kind, study(f"type: {kind}, qqqqq: 1")) for kind in offers(study("type: qqqqq"))),
    ("sweep", study("type: sweep, vary: {k: {qqqqq: 1}}")),
    ("compare", study("type: compare, align: [qqqqq]")),
    ("fit", study("type: fit, free: {k: {qqqqq: 1}}")),
    ("fit", study("type: fit, loss: qqqqq")),
    ("fit", study("type: fit, test: {qqqqq: 1}")),
    ("fit", study("type: fit, experiments: {e: {qqqqq: 1}}")),
    ("tolerance", study("type: tolerance, measures: {m: {type: mean, of: y}}, vary: {k: {qqqqq: 1}}")),
    (
        "tolerance",
        study("type: tolerance, measures: {m: {type: mean, of: y}}, vary: {k: {normal: 1}}, sampling: qqqqq"),
    ),
    ("validate", case("qqqqq: 1")),
    ("validate", case("expect: [{qqqqq: 1}]")),
]

TYPOS = [
    "paramters: {a: 1}",
    "format: 2",
    "parameters: {a: {vaule: 1}}",
    "parameters: {a: {optional: yes}}",
    "parameters: [a, b]",
    "inputs: {u: kPa}",
    "blocks: {a: sine}",
    "blocks: {a: {gain: 2}}",
    "blocks: {a: {type: gain, gain: }}",
    "blocks: {a: {type: capillary, diamter: 1 mm}}",
    "blocks: {a: {type: sum, in: 1}}",
    "blocks: {a: {type: gain, draw: traingle}}",
    "types: {mine: {blocks: {a: {type: gain, gian: 2}}}}",
    "types: {mine: {equatoins: []}}",
    "types: {mine: {}}\nblocks: {a: {type: gain, gian: 2}}",
    "connections: [{a: b}]",
    "equations: [{for i in 1..2: [{a: b}]}]",
    "events: [{when: x > 1}]",
    "events: [{when: x > 1, every: 1, then: [stop]}]",
    "events: [{for i in 1..2: {wehn: x > 1, then: [stop]}}]",
    "checks: [{require: x > 1}]",
    "environment: {presure: 1 bar}",
    "simulation: {stpo: 1}",
    "simulation: {method: idas}",
    "measures: {m: mean}",
    "measures: {m: {type: maen, of: y}}",
    "measures: {m: {type: mean}}",
    "measures: {m: {type: mean, of: y, afetr: 1}}",
    "measures: {m: {type: beats, of: y, max: 140 mmHg}}",
    "measures: {m: {type: crossing, of: y, against: y, level: 1, direction: up}}",
    "studies: {s: {type: optimise}}",
    "studies: {s: {type: sweep, free: [k]}}",
    "studies: {s: {type: sweep, vary: {k: {from: 1, to: 2}}}}",
    "validation: {c: {source: nothing expected}}",
    "validation: {c: {expect: [{of: m, value: 1}]}}",
]

SHADOW = "{parameters: {factor: {value: 2 mm, description: my own}}, outputs: {y: {from: factor}}}"


class Schema(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)

    def test_it_is_draft_7(self):
        Draft7Validator.check_schema(SCHEMA)

    def test_the_diagrams_of_the_project_are_valid(self):
        for folder in ("diagrams", "examples", "blocks", "tests/blocks"):
            paths = sorted((ROOT / folder).rglob("*.yaml"))
            self.assertTrue(paths)
            for path in paths:
                with self.subTest(path):
                    text = path.read_text()
                    self.assertEqual(faults(text), [])
                    if re.search("^(import|types):", text, re.MULTILINE):
                        self.assertEqual(faults(text, schema_of(path)), [])

    def test_rare_spellings_are_valid(self):
        text = """
            format: '1'
            import:
            parameters: {on: 1, n: 2, kind: {value: sqrt, choices: [sqrt, exp], optional: 'false'}, w: [[1, 2]]}
            variables: {x: {count: n}, held: }
            blocks:
              total: {type: sum, signs: ++, in1: 1, in2: t, draw: {text: [a, b], show: signs}}
              root: {type: function, kind: kind, u: 4}
            equations: {for i in 1..n: x(i) = i}
            events: {for i in 1..1: {every: 1, then: held = t}}
            checks: {require: n > 0, warn: none}
            measures: {gone: none}
            simulation: {stop: 1}
        """
        Path("d.yaml").write_text(text)
        self.assertEqual(sensim("run", "d.yaml").stderr, "")
        self.assertEqual(faults(text), [])

    def test_merge_keys_are_valid_even_where_a_validator_leaves_them_unresolved(self):
        text = """
            <<: {title: Merged}
            parameters: {<<: {k: &k {value: 1, min: 0}}, c: {<<: *k, value: 2}}
            variables: {held: {}}
            blocks:
              a: &a {type: sine, frequency: 1 Hz}
              b: {<<: [*a], amplitude: 2}
              d: {<<: *a, type: sine}
            events: [&e {every: 1, then: held = t}, {<<: *e, offset: 0.5}]
            outputs: {y: {from: b}}
            measures: {m: &m {type: mean, of: y}, n: {<<: *m, type: maximum}, o: {<<: *m}}
            studies: {s: {type: sweep, vary: {k: &r {from: 1, to: 2, points: 2}, c: {<<: *r, to: 3}}}}
            simulation: {<<: {stop: 1}}
        """
        Path("d.yaml").write_text(text)
        self.assertEqual(sensim("sweep", "d.yaml").stderr, "")
        self.assertEqual(faults(text), [])
        self.assertTrue(faults("blocks: {a: {<<: 1, type: sine}}"))
        self.assertTrue(faults("simulation: {<<: {stop: 1}, stpo: 1}"))

    def test_typos_are_rejected(self):
        for text in TYPOS:
            with self.subTest(text):
                self.assertTrue(faults(text))

    def test_the_keys_and_words_are_those_of_the_parsers(self):
        for command, text in PROBES:
            with self.subTest(text):
                Path("d.yaml").write_text(text)
                message = sensim(command, "d.yaml", *(["--study", "s"] if "studies" in text else [])).stderr
                listed = re.search(r"Choose from (.*?)(?: and (\d+) more)?\.", message)
                self.assertTrue(listed, message)
                known, offered = set(re.split(", | and ", listed[1])), set(offers(text))
                self.assertLessEqual(known, offered)
                self.assertEqual(len(offered - known), int(listed[2] or 0), offered - known)
                for unlisted in offered - known:
                    Path("d.yaml").write_text(text.replace("qqqqq", unlisted))
                    self.assertNotIn("unknown key", sensim(command, "d.yaml").stderr)

    def test_every_block_is_offered_and_described(self):
        types = offers("blocks: {a: {type: qqqqq}}")
        self.assertEqual(set(types), {path.stem for path in ROOT.glob("blocks/*/*.yaml")})
        listed = types["capillary"]
        self.assertIn("a (pneumatic)", listed["enumDescriptions"][listed["enum"].index("capillary")])
        for path in ROOT.glob("blocks/*/*.yaml"):
            block = yaml.load(path.read_text(), Loader)
            keys = offers(f"blocks: {{a: {{type: {path.stem}, qqqqq: 1}}}}")
            for name, stated in {**block.get("parameters", {}), **block.get("inputs", {})}.items():
                if not isinstance(stated, dict) or "count" in stated:
                    continue
                for key in {"description", "unit", "value", "default", "min", "max"} & set(stated):
                    if isinstance(stated[key], str):
                        self.assertIn(" ".join(stated[key].split()), keys[name]["description"])
                if "choices" in stated:
                    words = offers(f"blocks: {{a: {{type: {path.stem}, {name}: qqqqq}}}}")
                    self.assertEqual(list(words), stated["choices"])

    def test_types_of_the_users_own_pass_even_if_they_hide_built_in_ones(self):
        use = "blocks: {a: {type: gain, factor: 1 mm}}"
        self.assertTrue(faults(use))
        for text in (
            "blocks: {a: {type: mine, anything: 1}}",
            f"types: {{gain: {SHADOW}}}\n{use}",
            f"types: {{gain: {SHADOW}, outer: {{{use}}}}}",
            f"types: {{outer: {{types: {{gain: {SHADOW}}}, {use}}}}}",
            f"import: [parts.yaml]\n{use}",
        ):
            self.assertEqual(faults(text), [])

    def test_a_diagram_adds_its_types(self):
        Path("parts.yaml").write_text(
            f"types: {{gain: {SHADOW}}}\ndomains: {{heat: {{potential: {{T: K}}, flow: {{Q: W}}}}}}"
        )
        Path("whole.yaml").write_text("inputs: {u: {}}")
        head = f"import: [parts.yaml, whole.yaml]\ntypes: {{zawór: {{types: {{sine: {SHADOW}}}}}}}\n"
        Path("d.yaml").write_text(head)
        own = schema_of("d.yaml")
        Draft7Validator.check_schema(own)
        self.assertLessEqual({"whole", "zawór", "capillary"}, set(offers("blocks: {a: {type: qqqqq}}", own)))
        self.assertIn("heat", offers("ports: {a: qqqqq}", own))
        factor = offers("blocks: {a: {type: gain, qqqqq: 1}}", own)["factor"]
        self.assertEqual((factor["default"], factor["description"]), ("2 mm", "my own\nDefault: 2 mm"))
        for block in ("gain, factor: 1 mm", "whole, u: 1", "sine, amplitude: 1", "later, x: 1"):
            self.assertEqual(faults(head + f"blocks: {{a: {{type: {block}}}}}", own), [])
        for block in ("gain, gain: 1", "whole, v: 1", "zawór, v: 1", "capillary, diamter: 1 mm"):
            self.assertTrue(faults(head + f"blocks: {{a: {{type: {block}}}}}", own))
        self.assertEqual(faults("import: later.yaml\nblocks: {a: {type: capillary, x: 1}}", own), [])

    def test_it_replaces_no_diagram(self):
        Path("d.yaml").write_text(MODEL)
        for arguments in (["-o", "d.yaml"], ["d.yaml", "-o", "d.yaml"], ["absent.yaml"]):
            self.assertEqual(sensim("schema", *arguments).returncode, 2)
        self.assertEqual(Path("d.yaml").read_text(), MODEL)
        self.assertEqual(sensim("schema", "-o", "s.json").returncode, 0)
        self.assertEqual(json.loads(Path("s.json").read_text()), SCHEMA)


unittest.main()
