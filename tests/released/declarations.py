"""What installed headers declare, as libclang reads them: a line for each fact that a user's program can rest on.

A later release may add lines, but must keep each one.
"""

import re
from collections import defaultdict
from functools import cache

from clang.cindex import AccessSpecifier, CursorKind as Kind, Diagnostic, Index, TranslationUnit

FUNCTIONS = {Kind.FUNCTION_DECL, Kind.FUNCTION_TEMPLATE, Kind.CXX_METHOD, Kind.CONSTRUCTOR, Kind.DESTRUCTOR,
             Kind.CONVERSION_FUNCTION}
CLASSES = {Kind.CLASS_DECL, Kind.STRUCT_DECL, Kind.CLASS_TEMPLATE, Kind.ENUM_DECL}
TEMPLATE_PARAMETERS = {Kind.TEMPLATE_TYPE_PARAMETER, Kind.TEMPLATE_NON_TYPE_PARAMETER}


def spelling(of_type):
    return re.sub(r"\(lambda at [^)]*\)", "(lambda)", of_type.spelling).replace("brokerage::", "")


def parts(cursor, kinds):
    return [child for child in cursor.get_children() if child.kind in kinds]


def first_words(cursor):
    """The words of a declaration that stand before its name."""
    end = cursor.location.offset
    return [token.spelling for token in cursor.get_tokens() if token.location.offset < end]


def function_facts(cursor, name):
    """No program can point to a constructor, so one may gain a parameter that has a default."""
    marks = [word for word in first_words(cursor) if word in ["static", "virtual", "explicit", "constexpr"]]
    parameters = parts(cursor, {Kind.PARM_DECL})
    defaults = [given_value(parameter) for parameter in parameters if given_value(parameter)]
    if cursor.kind == Kind.CONSTRUCTOR:
        for count in range(len(parameters) - len(defaults), len(parameters) + 1):
            types = ", ".join(spelling(parameter.type) for parameter in parameters[:count])
            yield " ".join(["constructor", name, *marks, f"({types})"])
    else:
        yield " ".join(["function", name, *marks, spelling(cursor.type)])
    for index, parameter in enumerate(parameters):
        yield from default_of(parameter, f"{name}, parameter {index + 1}")


def given_value(cursor):
    return "".join(token.spelling for token in cursor.get_tokens()).partition("=")[2]


def default_of(cursor, place):
    return [f"default of {place}: {given_value(cursor)}"] if given_value(cursor) else []


def class_facts(cursor, name):
    """A new pure function would break a user's subclass, and a field in a new place a list in braces."""
    pure = [method.spelling for method in parts(cursor, {Kind.CXX_METHOD}) if method.is_pure_virtual_method()]
    yield f"type {name}" + (f", pure: {', '.join(pure)}" if pure else "")
    if not parts(cursor, {Kind.CXX_FINAL_ATTR}) and parts(cursor, FUNCTIONS):
        yield f"type {name} is not final"
    yield from (f"base of {name}: {spelling(base.type)}" for base in parts(cursor, {Kind.CXX_BASE_SPECIFIER}))
    for index, field in enumerate(parts(cursor, {Kind.FIELD_DECL})):
        if field.access_specifier != AccessSpecifier.PRIVATE:
            yield f"field {index + 1} of {name}: {field.spelling} {spelling(field.type)}"
            if given_value(field):  # Which one may be a matter of tuning. The commands' numbers hold the others.
                yield f"field {name}::{field.spelling} has a default"


def facts_of(cursor, name):
    for index, parameter in enumerate(parts(cursor, TEMPLATE_PARAMETERS)):
        yield from default_of(parameter, f"{name}, template parameter {index + 1}")
    if cursor.kind in FUNCTIONS:
        yield from function_facts(cursor, name)
    elif cursor.kind in CLASSES and cursor.is_definition():
        yield from class_facts(cursor, name)
    elif cursor.kind == Kind.ENUM_CONSTANT_DECL:
        yield f"choice {name}: {cursor.enum_value}"
    elif cursor.kind == Kind.VAR_DECL:
        yield f"constant {name} {spelling(cursor.type)}"
    elif cursor.kind == Kind.TYPE_ALIAS_DECL:
        yield f"alias {name}: {spelling(cursor.underlying_typedef_type)}"


def public_cursors(scope, prefix=""):
    for cursor in scope.get_children():
        if cursor.kind in [Kind.FRIEND_DECL, Kind.TYPE_ALIAS_TEMPLATE_DECL]:
            yield from public_cursors(cursor, prefix)
        elif cursor.access_specifier != AccessSpecifier.PRIVATE and cursor.kind.is_declaration():
            yield cursor, prefix + cursor.spelling
            if cursor.kind in CLASSES or cursor.kind == Kind.NAMESPACE:
                yield from public_cursors(cursor, f"{prefix}{cursor.spelling}::")


class Headers:
    """The promised headers under an installation's include folder."""

    def __init__(self, include):
        self.include = include
        self.names = sorted(str(path.relative_to(include)) for path in include.rglob("*.hpp")
                            if "detail" not in path.relative_to(include).parts)
        source = "".join(f"#include <{name}>\n" for name in self.names)
        unit = Index.create().parse("all.cpp", ["-std=c++20", f"-I{include}"], [("all.cpp", source)],
                                    TranslationUnit.PARSE_INCOMPLETE)
        assert not [str(found) for found in unit.diagnostics if found.severity >= Diagnostic.Error]
        self.facts = defaultdict(set)
        self.symbols = {}  # Of the functions that a header leaves to the library.
        for space in parts(unit.cursor, {Kind.NAMESPACE}):
            for cursor, name in public_cursors(space) if space.spelling == "brokerage" else []:
                self.add(cursor, name)

    def add(self, cursor, name):
        header = cursor.location.file.name.removeprefix(f"{self.include}/")
        self.facts[header].update(facts_of(cursor, name))
        if cursor.kind in FUNCTIONS - {Kind.FUNCTION_TEMPLATE} and is_left_to_the_library(cursor):
            self.symbols[cursor.mangled_name] = name

    @cache
    def seen_through(self, header):
        """The facts of a header and of all that it includes."""
        included = re.findall(r"#include <(brokerage/.*)>", (self.include / header).read_text())
        return self.facts[header].union(*map(self.seen_through, included))

    def text(self):
        return "".join(f"{name}\n" + "".join(f"  {fact}\n" for fact in sorted(self.facts[name])) for name in self.names)


def is_left_to_the_library(function):
    is_deleted = function.availability.name == "NOT_AVAILABLE"
    is_given = function.is_pure_virtual_method() or function.is_default_method() or function.spelling == "operator<=>"
    return function.get_definition() is None and not is_deleted and not is_given


def recorded(path):
    """The facts of each header in a file that Headers.text() wrote."""
    blocks = re.findall(r"^(\S+)\n((?:  .*\n)*)", path.read_text(), re.MULTILINE)
    return {header: {line.strip() for line in lines.splitlines()} for header, lines in blocks}
