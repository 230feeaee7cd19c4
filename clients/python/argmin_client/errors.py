from typing import Any, Mapping, NamedTuple, Optional

from .options import snake, snake_keys

_FIELDS_SHOWN = 20


class _Tried(NamedTuple):
    options: dict[str, Any]
    samples: int
    model_count: int


class Suggestion(_Tried):
    """Options that the service has tried on the data. Pass `**options` in place of yours.

    `summary` says what they compare. It is no part of the tuple, which unpacks to three.
    """

    summary = ""


class Field(NamedTuple):
    """What could name the model or the sample, or hold the value. `**options` makes it a column called `column`."""

    name: str
    distinct: int
    examples: list[str]
    column: Optional[str]
    options: dict[str, Any]


def _suggestion(fields: Mapping[str, Any]) -> Suggestion:
    suggestion = Suggestion(snake_keys(fields["options"]), fields["samples"], fields["modelCount"])
    suggestion.summary = fields.get("summary", "")
    return suggestion


class ArgminError(Exception):
    """A refusal, or a service that cannot be reached. `code` is stable; the message names the cause."""

    def __init__(self, problem: Mapping[str, Any]) -> None:
        super().__init__(problem)
        self.code: str = problem["code"]
        self.status: int = problem["status"]
        self.detail: str = problem["detail"]
        self.option: Optional[str] = snake(problem["option"]) if "option" in problem else None
        self.choices: list[str] = problem.get("choices", [])
        self.suggestions = [_suggestion(one) for one in problem.get("suggestions", [])]
        self.fields = [
            Field(one["name"], one["distinct"], one["examples"], one.get("column"), snake_keys(one.get("options", {})))
            for one in problem.get("fields", [])
        ]
        self.file: Optional[str] = problem.get("file")
        self.row: Optional[int] = problem.get("row")
        self.column: Optional[str] = problem.get("column")

    def __str__(self) -> str:
        lines = [self.detail]
        for one in self.suggestions:
            lines.append("  Found to work: " + ", ".join(f"{name}={value!r}" for name, value in one.options.items()))
            lines += [f"    {one.summary}"] if one.summary else []
        if self.fields and not self.suggestions:
            shown = ", ".join(f"{one.name!r} ({one.distinct})" for one in self.fields[:_FIELDS_SHOWN])
            lines.append(f"  Its fields, with their numbers of values: {shown}")
        return "\n".join(lines)


def refusal(status: int, code: str, detail: str) -> ArgminError:
    return ArgminError({"status": status, "code": code, "detail": detail})


class ArgminWarning(UserWarning):
    """What weakens an answer, or what was dropped or guessed. The message ends in its code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.message} [{self.code}]"
