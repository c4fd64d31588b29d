"""The base of every part of the config."""

from typing import Any, ClassVar, get_args

from pydantic import BaseModel, ConfigDict, model_validator


def _allows_bool(annotation: Any) -> bool:
    return annotation in (bool, Any, True, False) or any(map(_allows_bool, get_args(annotation)))


class Section(BaseModel):
    """A group of settings. An unknown key is an error; a field's docstring is its manual entry."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    # Whether a scenario replaces this section, rather than merging with it key by key.
    replaced_whole: ClassVar[bool] = False
    # Whether a scenario can change one setting of such a section, among several with names.
    merged_by_name: ClassVar[bool] = False

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, given: Any) -> Any:
        """Take a heading with nothing under it as empty, and never take `true` for the number 1."""
        if given is None:
            return {}
        if isinstance(given, dict):
            for key, value in given.items():
                field = cls.model_fields.get(key)
                if field and isinstance(value, bool) and not _allows_bool(field.annotation):
                    raise ValueError(f"{key} is not a switch. Give it a value, not true or false.")
        return given
