cwlVersion: v1.2
class: Workflow
doc: Reads each file in a job of its own, merges the partial results into one study, and scores it.
requirements:
  ScatterFeatureRequirement: {}
inputs:
  in:
    type: File[]
    doc: Study tables, search engines' tables or identifications; they are told apart by content
  design:
    type: File
    doc: 'Which run is which: run, bait and role. Raw files need this or -control_baits'
  preys:
    type:
    - 'null'
    - File
    doc: 'Lengths, gene names and sequences: a FASTA, or a SAINT prey file'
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
  psm_fdr:
    type: double
    doc: 'Identifications: keep spectra and proteins up to this FDR, by q-values or else by decoys; 1 keeps all'
    default: 0.01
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
  keep_contaminants:
    type: boolean
    doc: Keep the proteins that the search flagged as contaminants
    default: false
  control_baits:
    type:
    - 'null'
    - string[]
    doc: The controls, by their group, their runs or a pattern such as "*IgG*". With it, no design is needed
  prey_column:
    type:
    - 'null'
    - string
    doc: 'Tables: the column that names the protein'
  run_column:
    type:
    - 'null'
    - string
    doc: 'Long tables: the column that names the run'
  value_columns:
    type:
    - 'null'
    - string[]
    doc: 'Tables: the columns of values. A * stands for the name of the run, as in "Abundance: *"'
  split_by:
    type:
    - 'null'
    - string
    doc: 'A column of the design, such as condition: each of its values makes a bait of its own'
  batch_column:
    type:
    - 'null'
    - string
    doc: The column of the design that says which runs were made together, if it is not batch
  quantity:
    type:
    - 'null'
    - string
    doc: 'Tables with several quantities for each run: the one to take, such as Intensity or iBAQ'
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
  keep_doubtful:
    type: boolean
    doc: Keep the proteins that the search engine rates as of low confidence
    default: false
  sheet:
    type:
    - 'null'
    - string
    doc: 'Workbooks: the sheet that holds the data, by its name or number'
  repeats:
    type:
      type: enum
      symbols:
      - refuse
      - sum
      - max
    doc: 'Tables: rows of the same prey and run are refused, added up (sum), or the largest is kept (max)'
    default: refuse
  keep_filled_in:
    type: boolean
    doc: 'Tables: take the values that seem to have been filled into gaps as measured'
    default: false
  exclude_runs:
    type:
    - 'null'
    - string[]
    doc: Runs to leave out, by their names, their group or a pattern such as "blank*"
  bait_proteins:
    type:
    - 'null'
    - string[]
    doc: Each bait's own gene or accession, as BAIT=PROTEIN, where its name does not show it
  min_peptides:
    type: int
    doc: Drop the preys that have fewer peptides in the whole study
    default: 0
  contaminant_prefix:
    type:
    - 'null'
    - string[]
    doc: Drop the preys whose accession or gene starts with one of these
  contaminant_list:
    type:
    - 'null'
    - File
    doc: 'Your own contaminants, which are dropped: a list of accessions or genes, or a FASTA'
  method:
    type:
      type: enum
      symbols:
      - auto
      - enrichment
      - tspm
      - saint
      - decontaminator
      - rocs
      - comppass
      - mist
    doc: 'The score. auto: enrichment, or comppass for a few baits without controls'
    default: auto
  adjustment:
    type:
      type: enum
      symbols:
      - auto
      - bh
      - by
      - bonferroni
      - holm
      - storey
      - westfall_young
      - bayesian
      - native
    doc: 'The adjustment. auto: the one that suits the score'
    default: auto
  alpha:
    type: double
    doc: The error rate up to which a pair is significant
    default: 0.05
  min_fold_change:
    type: double
    doc: Test whether a prey is enriched by more than this factor
    default: 1.0
  min_replicates:
    type: int
    doc: The least number of a bait's runs that must detect a prey; for a bait with fewer, all of them
    default: 2
  compare:
    type: boolean
    doc: Add the score and call of every other method that suits the study
    default: false
  label:
    type:
    - 'null'
    - string[]
    doc: 'Figures: the genes or accessions of preys to label in any case'
  label_best:
    type: int
    doc: 'Figures: how many of the best preys to label too'
    default: 20
  highlight:
    type:
    - 'null'
    - string[]
    doc: 'Figures: up to five enriched sets or modules to colour. By default, each bait''s best sets'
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
  reference:
    type:
    - 'null'
    - string
    doc: The bait that all others are compared with, or with -split_by a condition. Not needed if the design has a column
      reference
  scale_by:
    type:
      type: enum
      symbols:
      - auto
      - partners
      - bait
      - background
      - proteins
    doc: 'What shows how much bait a run recovered. auto: the partners, or failing those the bait''s own protein'
    default: auto
  proteins:
    type:
    - 'null'
    - string[]
    doc: 'For -scale_by proteins: the genes or accessions of partners that do not change'
  trend:
    type:
    - 'null'
    - string
    doc: A column of the design with each run's time or dose, such as 30s or 10 nM. Tests for a slope over it, instead
      of comparing with a reference
  min_change:
    type: double
    doc: Test whether a prey changes by more than this factor
    default: 1.0
  known:
    type:
    - 'null'
    - File
    - File[]
    doc: 'Known interactions: BioGRID, PSI-MITAB, STRING''s links with its aliases, or a table of pairs'
  sets:
    type:
    - 'null'
    - File
    - File[]
    doc: 'Complexes or other sets: GMT, CORUM, the Complex Portal, hu.MAP, or GO as an OBO and a GAF file'
  contaminants:
    type:
    - 'null'
    - File
    doc: A table of the CRAPome, or a study with your earlier controls
  sets_alpha:
    type: double
    doc: The FDR up to which a set is significant
    default: 0.05
  string_score:
    type: double
    doc: 'STRING: the least combined score that counts'
    default: 0.4
  taxid:
    type:
    - 'null'
    - int
    doc: The organism whose known interactions count, such as 9606. By default, the one that fits the study best
  group_by:
    type: string[]
    doc: 'Columns whose values mark a family of tests; none: the whole table is one'
    default:
    - bait
  permutations:
    type: int
    doc: The most relabellings per bait; if there are no more, all are used
    default: 1000
  seed:
    type: int
    doc: Seed of the random steps
    default: 1
  apmswapp:
    type: boolean
    doc: The -apmswapp of each step, and by default the method tspm
    default: false
  normalize__method:
    type:
      type: enum
      symbols:
      - auto
      - none
      - tmm
      - sumtotal
      - upperquartile
      - deseq
      - quantile
      - bait
      - proteins
    doc: How runs are made comparable. bait levels the bait's own protein, and proteins those of -proteins
    default: auto
  normalize__scope:
    type:
      type: enum
      symbols:
      - auto
      - group
      - study
    doc: Scale each bait's runs and the controls apart (group), or all runs together, blind to labels (study)
    default: auto
  normalize__proteins:
    type:
    - 'null'
    - string[]
    doc: The genes or accessions to scale to, such as a spike-in or the carboxylases of BioID
  filter__method:
    type:
      type: enum
      symbols:
      - auto
      - variance
      - iqr
      - none
    doc: The measure of a prey's spread over bait and control runs
    default: auto
  filter__quantile:
    type:
    - 'null'
    - double
    doc: Cut at this quantile of the spreads; unset, at their shorth
  filter__min_preys:
    type: int
    doc: Lower the cutoff until each bait keeps this many preys
    default: 0
  filter__skip_biological:
    type: boolean
    doc: Keep preys whose control median exceeds their bait median
    default: false
  saint__max_controls:
    type: int
    doc: 'Counts: use only this many of a prey''s highest controls (-L)'
    default: 100
  saint__max_replicates:
    type: int
    doc: Average only this many of a pair's best replicates (-R)
    default: 100
  saint__known:
    type:
    - 'null'
    - File
    doc: 'Known partners: on each row a group, and its preys separated by spaces'
  saint__saintexpress:
    type: boolean
    doc: 'As SAINTexpress 3.6.3: a known partner lends support only if it comes later in the prey file, and even if undetected;
      -out_list follows that file''s order'
    default: false
  decontaminator__method:
    type:
      type: enum
      symbols:
      - decontaminator
      - zscore
      - mscore
      - mratio
    doc: The Bayesian model, or a simpler score. mscore and mratio are meant for a control matched to each bait
    default: decontaminator
  decontaminator__model:
    type:
    - 'null'
    - File
    doc: An earlier -out_model, whose controls take the place of the study's
  decontaminator__threshold:
    type: int
    doc: 'The lowest value that the search reports; lower ones count as not detected. 0: 1 for counts, else 20'
    default: 0
  decontaminator__max_value:
    type: int
    doc: Larger values are capped at this
    default: 1000
  decontaminator__neighbours:
    type: int
    doc: Observations over which the noise model is smoothed
    default: 10
  rocs__score_threshold:
    type:
    - 'null'
    - double
    doc: 'Ignore detections below this score. Default: where the median peptide probability reaches 0.5, or keep all'
  rocs__min_inclusion:
    type: double
    doc: The share of runs that makes a prey an indicator. It rises until most sound runs stay; 1 keeps every run
    default: 0.75
  rocs__max_cutoff:
    type: double
    doc: The automatic cutoff is sought up to here
    default: 0.2
  rocs__draws:
    type: int
    doc: Monte-Carlo draws
    default: 1024
  rocs__mock_baits:
    type:
      type: enum
      symbols:
      - runs
      - preys
    doc: 'What the FDR draws from the controls. runs: some runs play the bait; preys: the paper''s way, which gives far
      too low a rate'
    default: runs
  out_pdf:
    type:
    - 'null'
    - string
    doc: The whole report for print, with every bait. Name it to get it
  out_figures:
    type:
    - 'null'
    - string
    doc: 'The figures for a journal: a zip of SVG files with editable text. Name it to get it'
  out_differences:
    type:
    - 'null'
    - string
    doc: The partners that differ between a bait and its reference. Name it to get it
  out_sets:
    type:
    - 'null'
    - string
    doc: One row per bait and set, with the members found, p_value and fdr. Name it to get it
  out_xlsx:
    type:
    - 'null'
    - string
    doc: 'The supplement for a journal: interactors, values, changes, a legend and the methods. Name it to get it'
  threads:
    type: int
    doc: Cores for the analysis
    default: 1
outputs:
  study:
    type: File
    outputSource: gather/out_file
  interactors:
    type: File
    outputSource: analyse/out_file
  report:
    type: File
    outputSource: analyse/out_report_file
  out_pdf_file:
    type: File?
    outputSource: analyse/out_pdf_file
  out_figures_file:
    type: File?
    outputSource: analyse/out_figures_file
  out_differences_file:
    type: File?
    outputSource: analyse/out_differences_file
  out_sets_file:
    type: File?
    outputSource: analyse/out_sets_file
  out_xlsx_file:
    type: File?
    outputSource: analyse/out_xlsx_file
steps:
  read:
    run: APMSImport.cwl
    scatter: in
    in:
      in: in
      design: design
      measure: measure
      psm_fdr: psm_fdr
      shared_peptides: shared_peptides
      keep_contaminants: keep_contaminants
      control_baits: control_baits
      prey_column: prey_column
      run_column: run_column
      value_columns: value_columns
      split_by: split_by
      batch_column: batch_column
      quantity: quantity
      logged: logged
      keep_doubtful: keep_doubtful
      sheet: sheet
      repeats: repeats
      keep_filled_in: keep_filled_in
      exclude_runs: exclude_runs
      bait_proteins: bait_proteins
      min_peptides: min_peptides
      contaminant_prefix: contaminant_prefix
      contaminant_list: contaminant_list
      out_partial:
        default: partial.parquet
    out:
    - out_partial_file
  gather:
    run: APMSImport.cwl
    in:
      in: read/out_partial_file
      preys: preys
      design: design
      measure: measure
      psm_fdr: psm_fdr
      shared_peptides: shared_peptides
      keep_contaminants: keep_contaminants
      control_baits: control_baits
      prey_column: prey_column
      run_column: run_column
      value_columns: value_columns
      split_by: split_by
      batch_column: batch_column
      quantity: quantity
      logged: logged
      keep_doubtful: keep_doubtful
      sheet: sheet
      repeats: repeats
      keep_filled_in: keep_filled_in
      exclude_runs: exclude_runs
      bait_proteins: bait_proteins
      min_peptides: min_peptides
      contaminant_prefix: contaminant_prefix
      contaminant_list: contaminant_list
      out:
        default: study.tsv
    out:
    - out_file
  analyse:
    run: APMSPipeline.cwl
    in:
      in: gather/out_file
      method: method
      adjustment: adjustment
      alpha: alpha
      min_fold_change: min_fold_change
      min_replicates: min_replicates
      compare: compare
      label: label
      label_best: label_best
      highlight: highlight
      colour_by: colour_by
      reference: reference
      scale_by: scale_by
      proteins: proteins
      trend: trend
      min_change: min_change
      known: known
      sets: sets
      contaminants: contaminants
      sets_alpha: sets_alpha
      string_score: string_score
      taxid: taxid
      group_by: group_by
      permutations: permutations
      seed: seed
      apmswapp: apmswapp
      normalize__method: normalize__method
      normalize__scope: normalize__scope
      normalize__proteins: normalize__proteins
      filter__method: filter__method
      filter__quantile: filter__quantile
      filter__min_preys: filter__min_preys
      filter__skip_biological: filter__skip_biological
      saint__max_controls: saint__max_controls
      saint__max_replicates: saint__max_replicates
      saint__known: saint__known
      saint__saintexpress: saint__saintexpress
      decontaminator__method: decontaminator__method
      decontaminator__model: decontaminator__model
      decontaminator__threshold: decontaminator__threshold
      decontaminator__max_value: decontaminator__max_value
      decontaminator__neighbours: decontaminator__neighbours
      rocs__score_threshold: rocs__score_threshold
      rocs__min_inclusion: rocs__min_inclusion
      rocs__max_cutoff: rocs__max_cutoff
      rocs__draws: rocs__draws
      rocs__mock_baits: rocs__mock_baits
      out_pdf: out_pdf
      out_figures: out_figures
      out_differences: out_differences
      out_sets: out_sets
      out_xlsx: out_xlsx
      threads: threads
      out:
        default: interactors.tsv
      out_report:
        default: report.html
    out:
    - out_file
    - out_report_file
    - out_pdf_file
    - out_figures_file
    - out_differences_file
    - out_sets_file
    - out_xlsx_file
