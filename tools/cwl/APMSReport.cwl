cwlVersion: v1.2
class: CommandLineTool
label: APMSReport 0.3.0
doc: 'Shows what was found, and whether to trust it: as a page, a PDF, a workbook and figures. Interactors and volcano
  plots, known partners and enriched sets, the changes between baits, run quality with warnings, a heatmap, a dot plot
  and the network, the methods'' agreement and diagnostics, and a methods paragraph. The page works offline. Give as -in
  the study that the scorer was given, so that its normalisation and filter are described too.'
baseCommand: APMSReport
arguments:
- -threads
- $(runtime.cores)
hints:
  ResourceRequirement:
    coresMin: $(inputs.threads)
inputs:
  in:
    type:
    - File
    - File[]
    doc: Study tables, search engines' tables or identifications; they are told apart by content
    inputBinding:
      prefix: -in
  design:
    type:
    - 'null'
    - File
    doc: 'Which run is which: run, bait and role. Raw files need this or -control_baits'
    inputBinding:
      prefix: -design
  preys:
    type:
    - 'null'
    - File
    doc: 'Lengths, gene names and sequences: a FASTA, or a SAINT prey file'
    inputBinding:
      prefix: -preys
  measure:
    type:
      type: enum
      symbols:
      - auto
      - count
      - intensity
      - score
    doc: 'The one quantity to take. auto: all that the file has for the default score, and its counts for the others'
    default: auto
    inputBinding:
      prefix: -measure
  psm_fdr:
    type: double
    doc: 'Identifications: keep spectra and proteins up to this FDR, by q-values or else by decoys; 1 keeps all'
    default: 0.01
    inputBinding:
      prefix: -psm_fdr
  shared_peptides:
    type:
      type: enum
      symbols:
      - razor
      - unique
      - all
    doc: 'Identifications: a peptide of several protein groups counts for the best supported one (razor), for none (unique),
      or for every protein that it matches (all)'
    default: razor
    inputBinding:
      prefix: -shared_peptides
  keep_contaminants:
    type: boolean
    doc: Keep the proteins that the search flagged as contaminants
    default: false
    inputBinding:
      prefix: -keep_contaminants
  control_baits:
    type:
    - 'null'
    - string[]
    doc: The controls, by their group, their runs or a pattern such as "*IgG*". With it, no design is needed
    inputBinding:
      prefix: -control_baits
  prey_column:
    type:
    - 'null'
    - string
    doc: 'Tables: the column that names the protein'
    inputBinding:
      prefix: -prey_column
  run_column:
    type:
    - 'null'
    - string
    doc: 'Long tables: the column that names the run'
    inputBinding:
      prefix: -run_column
  value_columns:
    type:
    - 'null'
    - string[]
    doc: 'Tables: the columns of values. A * stands for the name of the run, as in "Abundance: *"'
    inputBinding:
      prefix: -value_columns
  split_by:
    type:
    - 'null'
    - string
    doc: 'A column of the design, such as condition: each of its values makes a bait of its own'
    inputBinding:
      prefix: -split_by
  batch_column:
    type:
    - 'null'
    - string
    doc: The column of the design that says which runs were made together, if it is not batch
    inputBinding:
      prefix: -batch_column
  quantity:
    type:
    - 'null'
    - string
    doc: 'Tables with several quantities for each run: the one to take, such as Intensity or iBAQ'
    inputBinding:
      prefix: -quantity
  logged:
    type:
      type: enum
      symbols:
      - auto
      - '2'
      - '10'
      - e
      - 'no'
    doc: 'Tables: the base of the logarithms that the values are. auto: as the format is known to have them'
    default: auto
    inputBinding:
      prefix: -logged
  keep_doubtful:
    type: boolean
    doc: Keep the proteins that the search engine rates as of low confidence
    default: false
    inputBinding:
      prefix: -keep_doubtful
  sheet:
    type:
    - 'null'
    - string
    doc: 'Workbooks: the sheet that holds the data, by its name or number'
    inputBinding:
      prefix: -sheet
  repeats:
    type:
      type: enum
      symbols:
      - refuse
      - sum
      - max
    doc: 'Tables: rows of the same prey and run are refused, added up (sum), or the largest is kept (max)'
    default: refuse
    inputBinding:
      prefix: -repeats
  keep_filled_in:
    type: boolean
    doc: 'Tables: take the values that seem to have been filled into gaps as measured'
    default: false
    inputBinding:
      prefix: -keep_filled_in
  exclude_runs:
    type:
    - 'null'
    - string[]
    doc: Runs to leave out, by their names, their group or a pattern such as "blank*"
    inputBinding:
      prefix: -exclude_runs
  bait_proteins:
    type:
    - 'null'
    - string[]
    doc: Each bait's own gene or accession, as BAIT=PROTEIN, where its name does not show it
    inputBinding:
      prefix: -bait_proteins
  min_peptides:
    type: int
    doc: Drop the preys that have fewer peptides in the whole study
    default: 0
    inputBinding:
      prefix: -min_peptides
  contaminant_prefix:
    type:
    - 'null'
    - string[]
    doc: Drop the preys whose accession or gene starts with one of these
    inputBinding:
      prefix: -contaminant_prefix
  contaminant_list:
    type:
    - 'null'
    - File
    doc: 'Your own contaminants, which are dropped: a list of accessions or genes, or a FASTA'
    inputBinding:
      prefix: -contaminant_list
  in_scores:
    type:
    - File
    - File[]
    doc: Scores or differences, best after FDRAdjust; the first table of scores is the main one
    inputBinding:
      prefix: -in_scores
  in_sets:
    type:
    - 'null'
    - File
    doc: The enriched sets, as APMSAnnotate -out_sets writes them
    inputBinding:
      prefix: -in_sets
  out:
    type: string
    doc: The name for out_file, ending in .html
    inputBinding:
      prefix: -out
    default: APMSReport_out.html
  out_pdf:
    type:
    - 'null'
    - string
    doc: The name for out_pdf_file, ending in .pdf
    inputBinding:
      prefix: -out_pdf
  out_figures:
    type:
    - 'null'
    - string
    doc: The name for out_figures_file, ending in .zip
    inputBinding:
      prefix: -out_figures
  out_xlsx:
    type:
    - 'null'
    - string
    doc: The name for out_xlsx_file, ending in .xlsx
    inputBinding:
      prefix: -out_xlsx
  label:
    type:
    - 'null'
    - string[]
    doc: 'Figures: the genes or accessions of preys to label in any case'
    inputBinding:
      prefix: -label
  label_best:
    type: int
    doc: 'Figures: how many of the best preys to label too'
    default: 20
    inputBinding:
      prefix: -label_best
  highlight:
    type:
    - 'null'
    - string[]
    doc: 'Figures: up to five enriched sets or modules to colour. By default, each bait''s best sets'
    inputBinding:
      prefix: -highlight
  colour_by:
    type:
      type: enum
      symbols:
      - auto
      - sets
      - known
      - frequency
      - significance
    doc: 'Figures: what the interactors'' colours show. auto: whether they are specific, or their sets'
    default: auto
    inputBinding:
      prefix: -colour_by
  seed:
    type: int
    doc: Seed of the random steps
    default: 1
    inputBinding:
      prefix: -seed
  force:
    type: boolean
    doc: Go ahead even where the tool refuses an analysis as meaningless
    default: false
    inputBinding:
      prefix: -force
  debug:
    type: int
    doc: Set this to 1 to see the details that a bug report needs
    default: 0
    inputBinding:
      prefix: -debug
  threads:
    type: int
    doc: Cores to ask the engine for. No result depends on it
    default: 1
outputs:
  out_file:
    type: File
    doc: The report
    outputBinding:
      glob: $(inputs.out)
  out_pdf_file:
    type: File?
    doc: The whole report for print, with every bait
    outputBinding:
      glob: $(inputs.out_pdf)
  out_figures_file:
    type: File?
    doc: 'The figures for a journal: a zip of SVG files with editable text'
    outputBinding:
      glob: $(inputs.out_figures)
  out_xlsx_file:
    type: File?
    doc: 'The supplement for a journal: interactors, values, changes, a legend and the methods'
    outputBinding:
      glob: $(inputs.out_xlsx)
