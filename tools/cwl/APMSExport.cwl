cwlVersion: v1.2
class: CommandLineTool
label: APMSExport 0.3.0
doc: Writes a study and its interactors in the formats of other programs. Ask for any of the outputs. GraphML and MITAB
  hold the significant pairs, and the ProHits-viz table every scored pair. These need -in_scores, as do the pairs for
  AlphaFold 3 and ColabFold, whose sequences come from a FASTA file in -preys. The others need only the study.
baseCommand: APMSExport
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
    - 'null'
    - File
    doc: The scores, best after FDRAdjust, or SAINTexpress's list.txt
    inputBinding:
      prefix: -in_scores
  out_graphml:
    type:
    - 'null'
    - string
    doc: The name for out_graphml_file, ending in .graphml
    inputBinding:
      prefix: -out_graphml
  out_mitab:
    type:
    - 'null'
    - string
    doc: The name for out_mitab_file, ending in .txt or .tsv
    inputBinding:
      prefix: -out_mitab
  out_prohits:
    type:
    - 'null'
    - string
    doc: The name for out_prohits_file, ending in .txt or .tsv
    inputBinding:
      prefix: -out_prohits
  out_xlsx:
    type:
    - 'null'
    - string
    doc: The name for out_xlsx_file, ending in .xlsx
    inputBinding:
      prefix: -out_xlsx
  out_matrix:
    type:
    - 'null'
    - string
    doc: The name for out_matrix_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_matrix
  out_inter:
    type:
    - 'null'
    - string
    doc: The name for out_inter_file, ending in .txt or .tsv
    inputBinding:
      prefix: -out_inter
  out_bait:
    type:
    - 'null'
    - string
    doc: The name for out_bait_file, ending in .txt or .tsv
    inputBinding:
      prefix: -out_bait
  out_prey:
    type:
    - 'null'
    - string
    doc: The name for out_prey_file, ending in .txt or .tsv
    inputBinding:
      prefix: -out_prey
  taxid:
    type:
    - 'null'
    - int
    doc: 'MITAB: the NCBI taxonomy id of the proteins, such as 9606 for human'
    inputBinding:
      prefix: -taxid
  in_differences:
    type:
    - 'null'
    - File
    doc: 'For the workbook: the differences between baits, after FDRAdjust'
    inputBinding:
      prefix: -in_differences
  in_sets:
    type:
    - 'null'
    - File
    doc: 'For the workbook: the enriched sets, as APMSAnnotate -out_sets writes them'
    inputBinding:
      prefix: -in_sets
  out_alphafold:
    type:
    - 'null'
    - string
    doc: The name for out_alphafold_file, ending in .json
    inputBinding:
      prefix: -out_alphafold
  out_colabfold:
    type:
    - 'null'
    - string
    doc: The name for out_colabfold_file, ending in .fasta or .csv
    inputBinding:
      prefix: -out_colabfold
  best_pairs:
    type: int
    doc: 'AlphaFold and ColabFold: the most interactors of each bait'
    default: 10
    inputBinding:
      prefix: -best_pairs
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
  out_graphml_file:
    type: File?
    doc: The network, for Cytoscape
    outputBinding:
      glob: $(inputs.out_graphml)
  out_mitab_file:
    type: File?
    doc: The interactions as PSI-MITAB 2.7
    outputBinding:
      glob: $(inputs.out_mitab)
  out_prohits_file:
    type: File?
    doc: A table for ProHits-viz
    outputBinding:
      glob: $(inputs.out_prohits)
  out_xlsx_file:
    type: File?
    doc: 'The supplement for a journal: interactors, values, changes, a legend and the methods'
    outputBinding:
      glob: $(inputs.out_xlsx)
  out_matrix_file:
    type: File?
    doc: The prey-by-run matrix
    outputBinding:
      glob: $(inputs.out_matrix)
  out_inter_file:
    type: File?
    doc: SAINT's interaction file
    outputBinding:
      glob: $(inputs.out_inter)
  out_bait_file:
    type: File?
    doc: SAINT's bait file
    outputBinding:
      glob: $(inputs.out_bait)
  out_prey_file:
    type: File?
    doc: SAINT's prey file
    outputBinding:
      glob: $(inputs.out_prey)
  out_alphafold_file:
    type: File?
    doc: The best pairs as jobs for AlphaFold 3 or AlphaFold Server
    outputBinding:
      glob: $(inputs.out_alphafold)
  out_colabfold_file:
    type: File?
    doc: The best pairs as input for ColabFold
    outputBinding:
      glob: $(inputs.out_colabfold)
