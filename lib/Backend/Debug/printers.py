"""Shows lamfork's values in gdb. Each program that is built with -g carries this script.

DescribeVariables.cpp lists the members by which a type is recognised.
"""

import gdb


class LamforkPrinters:
    """All in one name, since gdb runs every script in the same namespace."""

    MAX_DEPTH = 20
    depth = 0

    class String:
        def __init__(self, value):
            self.value = value

        def display_hint(self):
            return "string"

        def to_string(self):
            length = int(self.value["length"])
            return self.value["data"].lazy_string(encoding="utf-8", length=length) if length > 0 else ""

    class Array:
        def __init__(self, value):
            self.value = value

        def display_hint(self):
            return "array"

        def to_string(self):
            return None if int(self.value["length"]) > 0 else "{}"

        def children(self):
            for index in range(int(self.value["length"])):
                yield f"[{index}]", LamforkPrinters.follow(self.value["data"], index)

    class Map:
        def __init__(self, value):
            self.value = value

        def display_hint(self):
            return "map"

        def to_string(self):
            return None if int(self.value["_count"]) > 0 else "{}"

        def entries(self):
            """Without the holes that removed entries leave; see the prelude's maps.lfk."""
            stored = LamforkPrinters.Array(self.value["_entries"]).children()
            return (entry for _, entry in stored if int(entry["code"]) >= 0)

        def children(self):
            for entry in self.entries():
                yield "key", entry["key"]
                yield "value", entry["value"]

    class Set(Map):
        def display_hint(self):
            return "array"

        def children(self):
            for index, entry in enumerate(self.entries()):
                yield f"[{index}]", entry["key"]

    class Text:
        def __init__(self, produce):
            self.produce = produce

        def to_string(self):
            if LamforkPrinters.depth == LamforkPrinters.MAX_DEPTH:
                return "..."
            LamforkPrinters.depth += 1
            try:
                return self.produce()
            finally:
                LamforkPrinters.depth -= 1

    @staticmethod
    def follow(pointer, index=0):
        name = pointer.type.target().name or ""
        if not name.startswith("$target"):
            return pointer[index]
        return pointer.cast(gdb.lookup_type("struct " + name).pointer())[index]["$value"]

    @staticmethod
    def show_members(value):
        return "(" + ", ".join(str(value[field]) for field in value.type.fields()) + ")"

    @staticmethod
    def show_variant(value):
        fields = value.type.fields()
        variant = fields[1 + int(value["$tag"])] if fields[0].name == "$tag" else fields[0]
        return variant.name + (LamforkPrinters.show_members(value[variant]) if variant.type.fields() else "")

    @staticmethod
    def show_box(value):
        if int(value["$cell"]) == 0:
            return value.type.fields()[-1].name.partition(".")[2] or "<absent>"
        return str(LamforkPrinters.follow(value["$cell"]))

    @classmethod
    def find(cls, value):
        if value.type.code != gdb.TYPE_CODE_STRUCT or value.is_optimized_out:
            return None
        name, fields = value.type.name or "", value.type.fields()
        members = [field.name for field in fields]
        if members == ["data", "length"] and name == "String":
            return cls.String(value)
        if members == ["data", "length"] and name.startswith(("Array[", "LocSet")):
            return cls.Array(value)
        if members == ["_slots", "_entries", "_count"] and name.startswith("Map["):
            return cls.Map(value)
        if members == ["_map"] and name.startswith("Set["):
            return cls.Set(value["_map"])
        if "$cell" in members:
            return cls.Text(lambda: cls.show_box(value))
        if fields and (fields[-1].type.name or "").startswith("$variant."):
            return cls.Text(lambda: cls.show_variant(value))
        if name.startswith("("):
            return cls.Text(lambda: cls.show_members(value))
        return None


gdb.current_objfile().pretty_printers.append(LamforkPrinters.find)
