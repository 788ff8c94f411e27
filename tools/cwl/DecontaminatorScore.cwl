cwlVersion: v1.2
class: CommandLineTool
label: DecontaminatorScore 0.3.0
doc: Tests Mascot scores, counts or intensities against a model of the contaminants in pooled controls. Learns from the
  controls how a prey's value scatters, gives the probability that its true mean is no higher with the bait than in the
  controls, and finds the FDR by scoring held-out controls as baits. One run per bait is enough; it needs 3 controls,
  and does best with 8 or more. -out_model keeps the controls' model, also of a study without baits, and -model scores
  later runs against it.
baseCommand: DecontaminatorScore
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
    default: DecontaminatorScore_out.tsv
  out_model:
    type:
    - 'null'
    - string
    doc: The name for out_model_file, ending in .json
    inputBinding:
      prefix: -out_model
  method:
    type:
      type: enum
      symbols:
      - decontaminator
      - zscore
      - mscore
      - mratio
    doc: The Bayesian model, or a simpler score. mscore and mratio are meant for a control matched to each bait
    default: decontaminator
    inputBinding:
      prefix: -method
  model:
    type:
    - 'null'
    - File
    doc: An earlier -out_model, whose controls take the place of the study's
    inputBinding:
      prefix: -model
  threshold:
    type: int
    doc: 'The lowest value that the search reports; lower ones count as not detected. 0: 1 for counts, else 20'
    default: 0
    inputBinding:
      prefix: -threshold
  max_value:
    type: int
    doc: Larger values are capped at this
    default: 1000
    inputBinding:
      prefix: -max_value
  neighbours:
    type: int
    doc: Observations over which the noise model is smoothed
    default: 10
    inputBinding:
      prefix: -neighbours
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
  out_model_file:
    type: File?
    doc: The contaminant model, for -model
    outputBinding:
      glob: $(inputs.out_model)
