"""Tools as steps of other programs' workflows, made from the declarations of any set of tools."""
