cwlVersion: v1.2
class: CommandLineTool
label: EnrichmentScore 0.3.0
doc: Tests each prey against the controls or the other baits, with an error rate that holds on real data. The default
  score. It joins the intensities, spectra and peptides that the input has, unless -measure or -quantity names one. It
  allows for depth, batches, missing values, an odd replicate and several kinds of control, so it needs no normalisation,
  imputation or filter. Without controls, it takes four or more baits as each other's background. With both, specific_fdr
  is the error rate of standing above both.
baseCommand: EnrichmentScore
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
  out:
    type: string
    doc: The name for out_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out
    default: EnrichmentScore_out.tsv
  min_fold_change:
    type: double
    doc: Test whether a prey is enriched by more than this factor
    default: 1.0
    inputBinding:
      prefix: -min_fold_change
  min_replicates:
    type: int
    doc: The least number of a bait's runs that must detect a prey; for a bait with fewer, all of them
    default: 2
    inputBinding:
      prefix: -min_replicates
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
    doc: 'The scores: one row per bait and prey'
    outputBinding:
      glob: $(inputs.out)
