cwlVersion: v1.2
class: CommandLineTool
label: APMSPipeline 0.3.0
doc: Goes from search results to interactors with error rates in one call. Needs only -in, -out, and either -design or
  -control_baits. It picks the steps that suit the study, says which, and gives the same result as those tools called
  one by one. -known, -sets and -contaminants annotate the result, and -out_differences compares baits. The options of
  other steps stand in a section, as in -normalize:method or -saint:known; setting one of normalize or filter adds that
  step to any method.
baseCommand: APMSPipeline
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
    default: APMSPipeline_out.tsv
  out_report:
    type:
    - 'null'
    - string
    doc: The name for out_report_file, ending in .html
    inputBinding:
      prefix: -out_report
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
    inputBinding:
      prefix: -method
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
    inputBinding:
      prefix: -adjustment
  alpha:
    type: double
    doc: The error rate up to which a pair is significant
    default: 0.05
    inputBinding:
      prefix: -alpha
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
  compare:
    type: boolean
    doc: Add the score and call of every other method that suits the study
    default: false
    inputBinding:
      prefix: -compare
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
  out_differences:
    type:
    - 'null'
    - string
    doc: The name for out_differences_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_differences
  reference:
    type:
    - 'null'
    - string
    doc: The bait that all others are compared with, or with -split_by a condition. Not needed if the design has a column
      reference
    inputBinding:
      prefix: -reference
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
    inputBinding:
      prefix: -scale_by
  proteins:
    type:
    - 'null'
    - string[]
    doc: 'For -scale_by proteins: the genes or accessions of partners that do not change'
    inputBinding:
      prefix: -proteins
  trend:
    type:
    - 'null'
    - string
    doc: A column of the design with each run's time or dose, such as 30s or 10 nM. Tests for a slope over it, instead
      of comparing with a reference
    inputBinding:
      prefix: -trend
  min_change:
    type: double
    doc: Test whether a prey changes by more than this factor
    default: 1.0
    inputBinding:
      prefix: -min_change
  known:
    type:
    - 'null'
    - File
    - File[]
    doc: 'Known interactions: BioGRID, PSI-MITAB, STRING''s links with its aliases, or a table of pairs'
    inputBinding:
      prefix: -known
  sets:
    type:
    - 'null'
    - File
    - File[]
    doc: 'Complexes or other sets: GMT, CORUM, the Complex Portal, hu.MAP, or GO as an OBO and a GAF file'
    inputBinding:
      prefix: -sets
  contaminants:
    type:
    - 'null'
    - File
    doc: A table of the CRAPome, or a study with your earlier controls
    inputBinding:
      prefix: -contaminants
  out_sets:
    type:
    - 'null'
    - string
    doc: The name for out_sets_file, ending in .tsv or .parquet or .tsv.gz or .xlsx
    inputBinding:
      prefix: -out_sets
  sets_alpha:
    type: double
    doc: The FDR up to which a set is significant
    default: 0.05
    inputBinding:
      prefix: -sets_alpha
  string_score:
    type: double
    doc: 'STRING: the least combined score that counts'
    default: 0.4
    inputBinding:
      prefix: -string_score
  taxid:
    type:
    - 'null'
    - int
    doc: The organism whose known interactions count, such as 9606. By default, the one that fits the study best
    inputBinding:
      prefix: -taxid
  group_by:
    type: string[]
    doc: 'Columns whose values mark a family of tests; none: the whole table is one'
    default:
    - bait
    inputBinding:
      prefix: -group_by
  permutations:
    type: int
    doc: The most relabellings per bait; if there are no more, all are used
    default: 1000
    inputBinding:
      prefix: -permutations
  seed:
    type: int
    doc: Seed of the random steps
    default: 1
    inputBinding:
      prefix: -seed
  apmswapp:
    type: boolean
    doc: The -apmswapp of each step, and by default the method tspm
    default: false
    inputBinding:
      prefix: -apmswapp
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
    inputBinding:
      prefix: -normalize:method
  normalize__scope:
    type:
      type: enum
      symbols:
      - auto
      - group
      - study
    doc: Scale each bait's runs and the controls apart (group), or all runs together, blind to labels (study)
    default: auto
    inputBinding:
      prefix: -normalize:scope
  normalize__proteins:
    type:
    - 'null'
    - string[]
    doc: The genes or accessions to scale to, such as a spike-in or the carboxylases of BioID
    inputBinding:
      prefix: -normalize:proteins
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
    inputBinding:
      prefix: -filter:method
  filter__quantile:
    type:
    - 'null'
    - double
    doc: Cut at this quantile of the spreads; unset, at their shorth
    inputBinding:
      prefix: -filter:quantile
  filter__min_preys:
    type: int
    doc: Lower the cutoff until each bait keeps this many preys
    default: 0
    inputBinding:
      prefix: -filter:min_preys
  filter__skip_biological:
    type: boolean
    doc: Keep preys whose control median exceeds their bait median
    default: false
    inputBinding:
      prefix: -filter:skip_biological
  saint__max_controls:
    type: int
    doc: 'Counts: use only this many of a prey''s highest controls (-L)'
    default: 100
    inputBinding:
      prefix: -saint:max_controls
  saint__max_replicates:
    type: int
    doc: Average only this many of a pair's best replicates (-R)
    default: 100
    inputBinding:
      prefix: -saint:max_replicates
  saint__known:
    type:
    - 'null'
    - File
    doc: 'Known partners: on each row a group, and its preys separated by spaces'
    inputBinding:
      prefix: -saint:known
  saint__saintexpress:
    type: boolean
    doc: 'As SAINTexpress 3.6.3: a known partner lends support only if it comes later in the prey file, and even if undetected;
      -out_list follows that file''s order'
    default: false
    inputBinding:
      prefix: -saint:saintexpress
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
    inputBinding:
      prefix: -decontaminator:method
  decontaminator__model:
    type:
    - 'null'
    - File
    doc: An earlier -out_model, whose controls take the place of the study's
    inputBinding:
      prefix: -decontaminator:model
  decontaminator__threshold:
    type: int
    doc: 'The lowest value that the search reports; lower ones count as not detected. 0: 1 for counts, else 20'
    default: 0
    inputBinding:
      prefix: -decontaminator:threshold
  decontaminator__max_value:
    type: int
    doc: Larger values are capped at this
    default: 1000
    inputBinding:
      prefix: -decontaminator:max_value
  decontaminator__neighbours:
    type: int
    doc: Observations over which the noise model is smoothed
    default: 10
    inputBinding:
      prefix: -decontaminator:neighbours
  rocs__score_threshold:
    type:
    - 'null'
    - double
    doc: 'Ignore detections below this score. Default: where the median peptide probability reaches 0.5, or keep all'
    inputBinding:
      prefix: -rocs:score_threshold
  rocs__min_inclusion:
    type: double
    doc: The share of runs that makes a prey an indicator. It rises until most sound runs stay; 1 keeps every run
    default: 0.75
    inputBinding:
      prefix: -rocs:min_inclusion
  rocs__max_cutoff:
    type: double
    doc: The automatic cutoff is sought up to here
    default: 0.2
    inputBinding:
      prefix: -rocs:max_cutoff
  rocs__draws:
    type: int
    doc: Monte-Carlo draws
    default: 1024
    inputBinding:
      prefix: -rocs:draws
  rocs__mock_baits:
    type:
      type: enum
      symbols:
      - runs
      - preys
    doc: 'What the FDR draws from the controls. runs: some runs play the bait; preys: the paper''s way, which gives far
      too low a rate'
    default: runs
    inputBinding:
      prefix: -rocs:mock_baits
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
    doc: One row per bait and prey, with score, adjusted and significant
    outputBinding:
      glob: $(inputs.out)
  out_report_file:
    type: File?
    doc: The report, as APMSReport writes it
    outputBinding:
      glob: $(inputs.out_report)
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
  out_differences_file:
    type: File?
    doc: The partners that differ between a bait and its reference
    outputBinding:
      glob: $(inputs.out_differences)
  out_sets_file:
    type: File?
    doc: One row per bait and set, with the members found, p_value and fdr
    outputBinding:
      glob: $(inputs.out_sets)
  out_xlsx_file:
    type: File?
    doc: 'The supplement for a journal: interactors, values, changes, a legend and the methods'
    outputBinding:
      glob: $(inputs.out_xlsx)
