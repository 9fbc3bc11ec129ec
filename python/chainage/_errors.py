"""The classes of errors and warnings, which the native module fills in."""

from __future__ import annotations

import builtins
import os
import sys
import warnings

_OTHER_NAMES = {
    "CodePage": "encoding=",
    "Sheet::on_worksheet": "worksheet=",
    "Sheet::with_columns": "columns=",
    "chainage::rules": "chainage.rules()",
}


def _reworded(text: str) -> str:
    """`text` with Python's keyword arguments in place of the Rust library's options."""
    if "`" not in text:
        return text
    import re  # Only here, since it takes longer to import than the whole package.

    text = re.sub(r"`(?:\w+Options|Design)::(\w+)`", r"`\1=`", text)
    text = re.sub(r"`(Axes|Products)::(\w+)`", lambda m: f'`{m[1]}="{m[2]}"`'.lower(), text)
    for rust, python in _OTHER_NAMES.items():
        text = text.replace(f"`{rust}`", f"`{python}`")
    return text


class _Diagnostic(Exception):
    """What errors and warnings have in common."""

    code: str
    message: str
    file: str | None
    line: int | None
    instance: int | None
    advice: str | None

    def __init__(
        self,
        text: str = "",
        code: str = "",
        *,
        message: str | None = None,
        file: str | None = None,
        line: int | None = None,
        instance: int | None = None,
        advice: str | None = None,
    ) -> None:
        self.args = (_reworded(text),)
        self.code = code
        self.message = _reworded(text if message is None else message)
        self.file = file
        self.line = line
        self.instance = instance
        self.advice = advice and _reworded(advice)

    def __str__(self) -> str:
        text = str(self.args[0]) if self.args else self.message
        return f"{text}\nhelp: {self.advice}" if self.advice else text


class Error(_Diagnostic, RuntimeError):
    """Any failure of chainage.

    Where Python has an exception for the cause, the error is that as well: an `OSError` such as
    `FileNotFoundError`, a `KeyError`, `AttributeError`, `IndexError`, `TypeError` or `ValueError`.

    Attributes:
        code: A word for the cause, such as "syntax", which stays the same between releases.
        message: The cause in words, without the place.
        file: The file at fault, or None.
        line: The line of that file, from 1, or None.
        instance: The number of the instance at fault, or None.
        advice: What to do about it, or None.
    """

    __module__ = "chainage"


class SchemaError(Error, TypeError, ValueError):
    """An edit that the schema does not allow. The file stays as it was."""

    __module__ = "chainage"


class Warning(_Diagnostic, UserWarning):
    """A flaw that had one sensible reading, or a loss that a format forces.

    It describes the first case of its kind, with the attributes that an `Error` has.

    Attributes:
        repeats: How many more cases there were.
        is_note: Whether the result is sure and whole all the same. A note is only listed, and is
            never sent through `warnings`.
    """

    __module__ = "chainage"

    is_note: bool
    repeats: int

    def __init__(
        self,
        text: str = "",
        code: str = "",
        *,
        message: str | None = None,
        file: str | None = None,
        line: int | None = None,
        instance: int | None = None,
        advice: str | None = None,
        is_note: bool = False,
        repeats: int = 0,
    ) -> None:
        super().__init__(
            text, code, message=message, file=file, line=line, instance=instance, advice=advice
        )
        self.is_note = is_note
        self.repeats = repeats

    def __str__(self) -> str:
        # A filter matches the start of the text, so it can pick a code.
        return f"{self.code}: {super().__str__()}" if self.code else super().__str__()


class _BuiltinToo(Error):
    """An `Error` that is a built-in exception as well, and has that exception's name."""

    def __reduce__(self) -> tuple[object, ...]:
        state = vars(self) | {"args": self.args}
        if isinstance(self, OSError):
            state |= {name: getattr(self, name) for name in ("errno", "strerror", "filename")}
        return new_error, (type(self).__name__, "", self.code), state


_classes: dict[str, type[Error]] = {"RuntimeError": Error, "SchemaError": SchemaError}


def _class_named(builtin: str) -> type[Error]:
    if builtin not in _classes:
        members = {"__module__": "chainage", "__doc__": Error.__doc__}
        made = type(builtin, (_BuiltinToo, getattr(builtins, builtin)), members)
        _classes.setdefault(builtin, made)
    return _classes[builtin]


def new_error(
    builtin: str,
    text: str,
    code: str,
    *,
    errno: int | None = None,
    message: str | None = None,
    file: str | None = None,
    line: int | None = None,
    instance: int | None = None,
    advice: str | None = None,
) -> Error:
    """An `Error` that is also the exception named `builtin`, or the subclass for `errno`."""
    if errno is not None:
        builtin = type(OSError(errno, "")).__name__
    error = _class_named(builtin)(
        text, code, message=message, file=file, line=line, instance=instance, advice=advice
    )
    if isinstance(error, OSError):
        error.errno = errno
        error.strerror = error.message if errno is None else os.strerror(errno)
        error.filename = file
    return error


def warn(warning: Warning) -> None:
    """Sends `warning` as from the nearest line outside this package."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(warning, stacklevel=level)
