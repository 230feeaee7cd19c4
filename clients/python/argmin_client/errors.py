from typing import Any, Mapping, NamedTuple, Optional

from .options import snake, snake_keys


class Suggestion(NamedTuple):
    """Options that the service has tried on the data. Pass `**options` in place of yours."""

    options: dict[str, Any]
    samples: int
    model_count: int


class ArgminError(Exception):
    """A refusal, or a service that cannot be reached. `code` is stable; the message names the cause."""

    def __init__(self, problem: Mapping[str, Any]) -> None:
        super().__init__(problem)
        self.code: str = problem["code"]
        self.status: int = problem["status"]
        self.detail: str = problem["detail"]
        self.option: Optional[str] = snake(problem["option"]) if "option" in problem else None
        self.choices: list[str] = problem.get("choices", [])
        self.suggestions = [
            Suggestion(snake_keys(one["options"]), one["samples"], one["modelCount"])
            for one in problem.get("suggestions", [])
        ]
        self.file: Optional[str] = problem.get("file")
        self.row: Optional[int] = problem.get("row")
        self.column: Optional[str] = problem.get("column")

    def __str__(self) -> str:
        tried = [", ".join(f"{name}={value!r}" for name, value in one.options.items()) for one in self.suggestions]
        return "\n".join([self.detail, *(f"  Found to work: {line}" for line in tried)])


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
