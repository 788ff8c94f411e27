"""The little of ``knime.extension`` that the nodes use. It shows nothing about KNIME itself."""

from enum import Enum
from types import SimpleNamespace

import pyarrow as pa

from apms_tools import __version__
from apms_tools.framework.parameters import version_numbers

_TYPES = (pa.string(), pa.bool_(), pa.int32(), pa.int64(), pa.float64(), pa.null())

NodeType = Enum("NodeType", "SOURCE MANIPULATOR VISUALIZER")
EnumParameterOptions = Enum


class InvalidParametersError(Exception):
    pass


class Table:
    def __init__(self, data):
        self._data = data

    @classmethod
    def from_pyarrow(cls, data):
        assert set(data.schema.types) <= {*_TYPES, *map(pa.list_, _TYPES)}
        assert all(column.num_chunks for column in data.columns)
        if data.column_names[0] != "<RowID>":
            data = data.add_column(0, "<RowID>", pa.array([f"Row{n}" for n in range(len(data))], pa.string()))
        return cls(data)

    def to_pyarrow(self):
        return self._data


class _Field:
    accepts = str

    def __init__(self, label, description, default_value="", min_value=None, max_value=None, **more):
        self.default, self.least, self.most = default_value, min_value, max_value
        self.since = version_numbers(more["since_version"])

    def default_in(self, version):
        return self.default(version) if callable(self.default) else self.default

    def __get__(self, node, _):
        return self if node is None else vars(node).get(self, self.default_in(__version__))

    def __set__(self, node, value):
        if not isinstance(value, self.accepts):
            raise TypeError(value)
        if (self.least is not None and value < self.least) or (self.most is not None and value > self.most):
            raise ValueError(value)
        vars(node)[self] = value


StringParameter = MultilineStringParameter = LocalPathParameter = _Field
BoolParameter, IntParameter, DoubleParameter, EnumSetParameter = (
    type("Field", (_Field,), {"accepts": kind}) for kind in (bool, int, int | float, list)
)


def _fields(node):
    return {key: each for key, each in vars(type(node)).items() if isinstance(each, _Field)}


def validate_parameters(node, saved, version):
    for key, each in _fields(node).items():
        if key not in saved["model"] and each.since <= version_numbers(version):
            raise ValueError(f"Parameter missing: {key}")


def inject_parameters(node, saved, version):
    for key, each in _fields(node).items():
        setattr(node, key, saved["model"].get(key, each.default_in(version)))


def _port(side):
    def declare(name, description, optional=False):
        def decorate(node):
            setattr(node, side, [SimpleNamespace(name=name), *getattr(node, side, [])])
            return node

        return decorate

    return declare


input_table = input_table_group = _port("input_ports")
output_table = _port("output_ports")
output_view = _port("views")


def node(name, node_type, icon_path, category, id):
    def decorate(node):
        node.input_ports, node.output_ports = getattr(node, "input_ports", []), getattr(node, "output_ports", [])
        return node

    return decorate


def category(path, level_id, name, description, icon):
    return f"{path}/{level_id}"


def view_html(html):
    return SimpleNamespace(html=html)
