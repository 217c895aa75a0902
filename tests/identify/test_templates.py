import random
import re

import pytest

import tidyhook
from tidyhook import languages
from tidyhook.identify.tags import find_tags

AUTOMATION = """\
- alias: Porch lamp
  condition: "{{ is_state('sun.sun', 'below_horizon') }}"
  action:
    message: >
      {% if lamp %}
      The lamp is {{ lamp }}.
      {% endif %}
    title: '{{ room }} is lit'  # {{ note }}
"""
CHART = 'metadata:\n  name: {{ .Release.Name }}-web\n  chart: "{{ .Chart.Name }}"\n'


def status(command, path, *flags):
    return command("--output-format=json", *flags, path).files.get(path, {}).get("status")


@pytest.mark.parametrize("seed", range(4))
def test_no_single_slip_makes_a_template_of_a_file_whose_tags_were_in_strings(seed):
    generator, yaml = random.Random(seed), languages.load("yaml")
    marks = [*re.finditer(r"""[:>"'-]|(?<=\n) +""", AUTOMATION)]
    texts = (AUTOMATION[: m.start()] + AUTOMATION[m.end() :] for m in generator.sample(marks, 12))
    broken = [text for text in texts if yaml.fault(text)]
    assert broken
    assert [text for text in broken if not tidyhook.check(text, "yaml")] == []


def test_the_project_tells_a_template_from_a_forgotten_quote(write, command):
    write("chart/Chart.yaml", "name: web\n")
    for path in ("chart/templates/web.yaml", "flux/web.yaml", "{{ app.slug }}/web.yaml"):
        write(path, CHART)
    assert status(command, "chart/templates/web.yaml") == "skipped"
    assert status(command, "{{ app.slug }}/web.yaml") == "skipped"
    assert status(command, "flux/web.yaml") == "broken"


def test_neighbours_tell_too(write, command):
    text = "src: {{ root }}/a\ndest: {{ root }}/b\n"
    write("salt/a.yml", text)
    write("salt/b.yml", "a: 1\n{% if b %}\nb: 2\n{% endif %}\n")
    write("tasks/a.yml", text)
    write("tasks/b.yml", 'src: "{{ root }}/c"\n')
    assert status(command, "salt/a.yml") == "skipped"
    assert status(command, "tasks/a.yml") == "broken"


def test_a_file_that_was_valid_with_the_same_tags_is_no_template(git, write, command):
    write("a.json", '{"home": "${HOME}"}\n')
    git("add", ".")
    git("commit", "-m", "first")
    write("a.json", '{"home": ${HOME}}\n')
    write("new/b.json", '{"home": ${HOME}}\n')
    assert (status(command, "a.json"), status(command, "new/b.json")) == ("broken", "skipped")


def test_strict_gives_no_quotes_to_a_template_that_parses_by_chance(write, command):
    text = "name: {{ .Values.name }}\nreplicas: {{ .Values.count }}\n"
    write("chart/Chart.yaml", "name: web\n")
    paths = write("chart/templates/web.yaml", text), write("other/web.yaml", text)
    assert status(command, "chart/templates/web.yaml", "--strict", "--fix") == "skipped"
    assert status(command, "other/web.yaml", "--strict", "--fix") == "broken"
    assert [path.read_text() for path in paths] == [text, text]


def test_a_slip_above_the_first_tag_gets_no_tag_repaired():
    text = "import os\nif os\n    pass\n{% if cache %}\nimport redis\n{% endif %}\n"
    first, second = tidyhook.check(text, "python")
    assert (first.line, "template" in second.reason) == (2, True)
    assert tidyhook.fix(text, "python") == text


def test_a_slip_in_a_dialect_is_reported_where_it_is():
    text = "--- !u!4 &400 stripped\nTransform:\n  a: 1\n   b: 2\n"
    [error] = tidyhook.check(text, "yaml")
    assert (error.line, error.repairs, "Unity" in error.reason) == (4, (), True)


def test_json_that_only_has_comments_and_last_commas_is_reported_and_left(write, command):
    path = write("tool.json", text := '{\n  // why\n  "a": [1,],\n}\n')
    assert (status(command, "tool.json", "--fix"), path.read_text()) == ("broken", text)


def test_phps_tags_are_a_templates_in_every_language_but_php():
    text = "<?php if ($a): ?><?= {{ b }} ?>"
    php, xml = (find_tags(text, languages.load(name)) for name in ("php", "xml"))
    assert [tag.text for tag in php] == ["{{ b }}"]
    assert [tag.text for tag in xml] == ["<?php if ($a): ?>", "<?= {{ b }} ?>"]


@pytest.mark.parametrize("language", ["javascript", "tsx"])
def test_an_object_in_a_prop_is_no_tag(language):
    lost_backtick = "const name = `${id}-item;\nconst a = <Item value={{ id }} name={name} />;\n"
    doubled_line = "const a = (\n  <List\n    of={{\n    of={{\n      ...rest,\n    }}\n  />\n);\n"
    assert tidyhook.check(lost_backtick, language, budget=0)
    assert tidyhook.check(doubled_line, language, budget=0)
    assert not tidyhook.check('var a={{ a.b }}, b = "</p>";\n{% if c %}\n', language, budget=0)
