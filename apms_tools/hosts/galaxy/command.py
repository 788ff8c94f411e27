"""The Cheetah templates that turn a filled-in Galaxy form into a call."""

from apms_tools.framework.parameters import Kind, Parameter
from apms_tools.framework.tool import Tool
from apms_tools.hosts.galaxy.form import SELECTION, form_parameters, is_free_text, place

LINK_INPUTS = r"""## Tools know a file by its name, so each dataset is linked under its own, in a folder to itself.
#import re
#import shlex
#set $linked = []
#for $option, $datasets in $files
    #for $number, $dataset in enumerate($datasets)
        #if $dataset
            #set $folder = 'inputs/%s/%d' % ($option.replace(':', '_'), $number)
            #set $base = re.sub(r'[/\\\x00-\x1f]|^\.*\Z', '_', str($dataset.element_identifier))
            #set $link = shlex.quote($folder + '/' + $base)
            mkdir -p '$folder' && ln -s '$dataset' $link &&
            #silent $linked.extend([$link] if $number else ['-' + $option, $link])
        #end if
    #end for
#end for"""


def command_lines(tool: Tool) -> list[str]:
    lines = [tool.name]
    if tool.inputs:
        files = [
            f"    ('{each.name}', {_value(each) if each.is_list else f'[{_value(each)}]'})," for each in tool.inputs
        ]
        lines = ["#set $files = [", *files, "]", "@LINK_INPUTS@", tool.name, "${' '.join($linked)}"]
    for each in form_parameters(tool):
        if not (each.is_file or is_free_text(each)):
            lines += _option_lines(each)
    for each in tool.outputs:
        option = f"-{each.name} '{file_name(each)}'"
        lines += [option] if each.required else _only_if(f"'{each.name}' in str(${SELECTION}).split(',')", option)
    return [*lines, *(["-ini '$texts'"] if ini_lines(tool) else []), r'-threads "\${GALAXY_SLOTS:-1}"']


def ini_lines(tool: Tool) -> list[str]:
    """Free text goes in an ini file: on a command line, no quoting keeps ``-log p`` from being an option."""
    lines = []
    for each in filter(is_free_text, tool.parameters):
        text = f"str({_value(each)} or '')"
        if each.is_list:
            items = [
                f"#for $line in {text}.splitlines()",
                "    <LISTITEM value=${quoteattr($line.strip())}/>",
                "#end for",
            ]
            lines += [f'<ITEMLIST name="{each.name}">', *_indented(items), "</ITEMLIST>"]
        else:
            lines.append(f'<ITEM name="{each.name}" value=${{quoteattr({text})}}/>')
    if not lines:
        return []
    opening = f'<PARAMETERS><NODE name="{tool.name}"><NODE name="1">'
    return ["#from xml.sax.saxutils import quoteattr", opening, *_indented(lines), "</NODE></NODE></PARAMETERS>"]


def file_name(output: Parameter) -> str:
    return f"{output.name}.{output.formats[0]}"


def _option_lines(parameter: Parameter) -> list[str]:
    value, option = _value(parameter), f"-{parameter.name}"
    if parameter.kind is Kind.FLAG:
        return [value]
    if parameter.is_list:
        return [option, f"#for $choice in {value}", "    '$choice'", "#end for"]
    line = f"{option} '{value}'"
    return _only_if(f"str({value})", line) if parameter.default is None else [line]


def _value(parameter: Parameter) -> str:
    return "$" + ".".join(filter(None, place(parameter)))


def _only_if(condition: str, line: str) -> list[str]:
    return [f"#if {condition}", *_indented([line]), "#end if"]


def _indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]
