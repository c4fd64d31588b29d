"""The config's reference page and its JSON schema, from its types. `make docs` rewrites them."""

import json
from pathlib import Path

from tohora.config.mistakes import sections_in
from tohora.config.root import Config
from tohora.config.section import Section

CHECKOUT = Path(__file__).parents[2]
OPENING = """# Config reference

A study's settings are in `config/config.yaml`. Only `format_version` is required. An unknown key is
an error that suggests the nearest one. A dot in a heading below is a level of indentation.
`make docs` writes this page and `config/schema.json`, for editors, from the config's types.
"""


def one_line(text):
    return " ".join((text or "").split()).replace("|", "\\|").replace("](", "](../")


def limits(schema):
    signs = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
    return ", ".join(f"{sign} {schema[key]:,.10g}" for key, sign in signs.items() if key in schema)


def kind(schema):
    if "anyOf" in schema:
        return " or ".join(dict.fromkeys(map(kind, schema["anyOf"])))
    if "enum" in schema or "const" in schema:
        return ", ".join(f"`{value}`" for value in schema.get("enum", [schema.get("const")]))
    if schema.get("type") == "array":
        items = schema.get("items") or schema["prefixItems"][0]
        return f"{'two' if 'prefixItems' in schema else 'list'} of ({kind(items)})"
    if isinstance(schema.get("additionalProperties"), dict):
        return f"names, each with ({kind(schema['additionalProperties'])})"
    names = {
        "integer": "whole number",
        "string": "text",
        "boolean": "`true`, `false`",
        "null": "`null`",
    }
    word = schema.get("type", "object").replace("object", "settings")
    return f"{names.get(word, word)} {limits(schema)}".strip()


def default(field):
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    if isinstance(value, Section):
        value = value.model_dump(mode="json", exclude_defaults=True, exclude={"source"})
    if value in ({}, (), "", None):
        return ""
    text = json.dumps(
        value, ensure_ascii=False, default=lambda s: s.model_dump(exclude_defaults=True)
    )
    return "`" + text.replace('"', "") + "`"


def describe(section, heading, described):
    """The section's table, then those of the sections within it."""
    described[section] = heading
    schema = section.model_json_schema()["properties"]
    rows, inner = [], []
    for name, field in section.model_fields.items():
        meaning = one_line(field.description)
        for part in sections_in(field.annotation):
            if part not in described:
                path = name if section is Config else f"{heading}.{name}"
                inner += describe(part, path, described)
            place = described[part]
            meaning += f" See [`{place}`](#{place.replace('.', '')})."
        rows.append(f"| `{name}` | {kind(schema[name])} | {default(field)} | {meaning.strip()} |")
    title = "Top level" if section is Config else f"`{heading}`"
    table = ["| Key | Takes | Default | Meaning |", "|---|---|---|---|", *rows]
    return [f"## {title}\n", f"{one_line(section.__doc__)}\n", *table, "", *inner]


def generated():
    schema = json.dumps(Config.model_json_schema(), indent=1, ensure_ascii=False)
    return {
        CHECKOUT / "docs/reference/config.md": "\n".join([OPENING, *describe(Config, "", {})]),
        CHECKOUT / "config/schema.json": schema + "\n",
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8")
