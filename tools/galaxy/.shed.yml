# Not in a Tool Shed. To publish, add the account's name as owner.
description: Tells interactors from contaminants in AP-MS data
long_description: |
  Reads search results of affinity purifications and their controls, scores each
  bait and prey, and says how often its calls are wrong.
categories:
  - Proteomics
type: unrestricted
exclude:
  - "*.gxwf*"
auto_tool_repositories:
  name_template: "{{ tool_id }}"
  description_template: "{{ tool_name }}, of the apms-tools suite for AP-MS"
suite:
  name: suite_apms_tools
  description: Tells interactors from contaminants in AP-MS data
  type: repository_suite_definition
