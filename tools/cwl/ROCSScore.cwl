cwlVersion: v1.2
class: CommandLineTool
label: ROCSScore 0.3.0
doc: Drops irreproducible runs, and scores how often each prey comes back. Indicator preys pick out the reproducible runs
  of each bait and of the controls. The confidence score compares a prey's share of both, and mock baits drawn from the
  controls give its FDR. It suits many replicates and more controls. -out_study hands the cleaned study to another scorer.
baseCommand: ROCSScore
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
  ontology:
    type:
    - 'null'
    - File
    doc: The Gene Ontology, such as go-basic.obo
    inputBinding:
      prefix: -ontology
  annotations:
    type:
    - 'null'
    - File
    doc: The organism's GO annotations, such as goa_human.gaf.gz
    inputBinding:
      prefix: -annotations
  out:
    type: string
    doc: The name for out_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out
    default: ROCSScore_out.tsv
  out_runs:
    type:
    - 'null'
    - string
    doc: The name for out_runs_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_runs
  out_study:
    type:
    - 'null'
    - string
    doc: The name for out_study_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_study
  out_stages:
    type:
    - 'null'
    - string
    doc: The name for out_stages_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_stages
  out_cutoffs:
    type:
    - 'null'
    - string
    doc: The name for out_cutoffs_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_cutoffs
  out_reproducibility:
    type:
    - 'null'
    - string
    doc: The name for out_reproducibility_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_reproducibility
  out_inclusion:
    type:
    - 'null'
    - string
    doc: The name for out_inclusion_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_inclusion
  out_stability:
    type:
    - 'null'
    - string
    doc: The name for out_stability_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_stability
  score_threshold:
    type:
    - 'null'
    - double
    doc: 'Ignore detections below this score. Default: where the median peptide probability reaches 0.5, or keep all'
    inputBinding:
      prefix: -score_threshold
  min_inclusion:
    type: double
    doc: The share of runs that makes a prey an indicator. It rises until most sound runs stay; 1 keeps every run
    default: 0.75
    inputBinding:
      prefix: -min_inclusion
  max_cutoff:
    type: double
    doc: The automatic cutoff is sought up to here
    default: 0.2
    inputBinding:
      prefix: -max_cutoff
  draws:
    type: int
    doc: Monte-Carlo draws
    default: 1024
    inputBinding:
      prefix: -draws
  mock_baits:
    type:
      type: enum
      symbols:
      - runs
      - preys
    doc: 'What the FDR draws from the controls. runs: some runs play the bait; preys: the paper''s way, which gives far
      too low a rate'
    default: runs
    inputBinding:
      prefix: -mock_baits
  stage:
    type:
      type: enum
      symbols:
      - R
      - S
    doc: 'Of -out_study. R: the reproducible runs; S: also keep only the specific preys'
    default: R
    inputBinding:
      prefix: -stage
  aspect:
    type:
      type: enum
      symbols:
      - molecular_function
      - biological_process
      - cellular_component
    doc: The part of the ontology that guides the cutoff
    default: molecular_function
    inputBinding:
      prefix: -aspect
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
    doc: 'The scores: one row per bait and prey'
    outputBinding:
      glob: $(inputs.out)
  out_runs_file:
    type: File?
    doc: Which runs were dropped, and why
    outputBinding:
      glob: $(inputs.out_runs)
  out_study_file:
    type: File?
    doc: The study cut to -stage, for another scorer
    outputBinding:
      glob: $(inputs.out_study)
  out_stages_file:
    type: File?
    doc: Runs, preys and the coefficient of variation at each stage
    outputBinding:
      glob: $(inputs.out_stages)
  out_cutoffs_file:
    type: File?
    doc: The FDR and the gain in GO similarity at each cutoff
    outputBinding:
      glob: $(inputs.out_cutoffs)
  out_reproducibility_file:
    type: File?
    doc: The reproducibility index at each score threshold
    outputBinding:
      glob: $(inputs.out_reproducibility)
  out_inclusion_file:
    type: File?
    doc: Indicator preys, runs and joint probability at each -min_inclusion
    outputBinding:
      glob: $(inputs.out_inclusion)
  out_stability_file:
    type: File?
    doc: The multiscale bootstrap, with the smallest reliable number of runs
    outputBinding:
      glob: $(inputs.out_stability)
