"""Settings that the engine holds, and that an assignment could only mislabel."""

from typing import Any, ClassVar


class ReadOnly:
    """The attributes that are named in `_settings` are set through vars(). Any other can be assigned as usual."""

    _settings: ClassVar[tuple[str, ...]]

    def _require_writable(self, name: str) -> None:
        if name in self._settings:
            raise AttributeError(f"{name!r} is read-only; make a new {type(self).__name__} to change it")

    def __setattr__(self, name: str, value: Any) -> None:
        self._require_writable(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        self._require_writable(name)
        super().__delattr__(name)
