<?xml version='1.0' encoding='UTF-8'?>
<macros>
    <token name="@TOOL_VERSION@">0.3.0</token>
    <token name="@VERSION_SUFFIX@">0</token>
    <token name="@PROFILE@">25.0</token>
    <token name="@LINK_INPUTS@"><![CDATA[
## Tools know a file by its name, so each dataset is linked under its own, in a folder to itself.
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
#end for
]]></token>
    <xml name="topics">
        <edam_topics>
            <edam_topic>topic_0121</edam_topic>
            <edam_topic>topic_0128</edam_topic>
        </edam_topics>
    </xml>
    <xml name="requirements">
        <requirements>
            <requirement type="package" version="@TOOL_VERSION@">apms-tools</requirement>
        </requirements>
    </xml>
    <xml name="citations">
        <citations>
            <yield/>
            <citation type="bibtex">@misc{apms-tools, title = {apms-tools}, note = {Version @TOOL_VERSION@}}</citation>
        </citations>
    </xml>
    <xml name="in">
        <param argument="-in" type="data" format="tabular,tsv,parquet,txt,csv,xlsx,idxml,mztab,mztab2,mzid,pepxml,consensusxml" multiple="true" optional="false" label="Study tables, search engines' tables or identifications; they are told apart by content"/>
    </xml>
    <xml name="design">
        <param argument="-design" type="data" format="tabular,tsv,txt,csv,xlsx" optional="true" label="Which run is which: run, bait and role" help="Raw files need this or -control_baits"/>
    </xml>
    <xml name="preys">
        <param argument="-preys" type="data" format="txt,tabular,tsv,fasta,fasta.gz,csv,xlsx" optional="true" label="Lengths, gene names and sequences: a FASTA, or a SAINT prey file"/>
    </xml>
    <xml name="measure">
        <param argument="-measure" type="select" optional="false" label="The one quantity to take" help="auto: all that the file has for the default score, and its counts for the others">
            <option value="auto" selected="true">auto</option>
            <option value="count">count</option>
            <option value="intensity">intensity</option>
            <option value="score">score</option>
        </param>
    </xml>
    <xml name="psm_fdr">
        <param argument="-psm_fdr" type="float" value="0.01" min="0.0" max="1.0" optional="false" label="Identifications: keep spectra and proteins up to this FDR, by q-values or else by decoys; 1 keeps all"/>
    </xml>
    <xml name="shared_peptides">
        <param argument="-shared_peptides" type="select" optional="false" label="Identifications: a peptide of several protein groups counts for the best supported one (razor), for none (unique), or for every protein that it matches (all)">
            <option value="razor" selected="true">razor</option>
            <option value="unique">unique</option>
            <option value="all">all</option>
        </param>
    </xml>
    <xml name="keep_contaminants">
        <param argument="-keep_contaminants" type="boolean" truevalue="-keep_contaminants" falsevalue="" checked="false" label="Keep the proteins that the search flagged as contaminants"/>
    </xml>
    <xml name="control_baits">
        <param argument="-control_baits" type="text" area="true" value="" optional="true" label="The controls, by their group, their runs or a pattern such as &quot;*IgG*&quot;. With it, no design is needed" help="One on each line">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="prey_column">
        <param argument="-prey_column" type="text" value="" optional="true" label="Tables: the column that names the protein">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="run_column">
        <param argument="-run_column" type="text" value="" optional="true" label="Long tables: the column that names the run">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="value_columns">
        <param argument="-value_columns" type="text" area="true" value="" optional="true" label="Tables: the columns of values" help="A * stands for the name of the run, as in &quot;Abundance: *&quot;. One on each line">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="split_by">
        <param argument="-split_by" type="text" value="" optional="true" label="A column of the design, such as condition: each of its values makes a bait of its own">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="batch_column">
        <param argument="-batch_column" type="text" value="" optional="true" label="The column of the design that says which runs were made together, if it is not batch">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="quantity">
        <param argument="-quantity" type="text" value="" optional="true" label="Tables with several quantities for each run: the one to take, such as Intensity or iBAQ">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="logged">
        <param argument="-logged" type="select" optional="false" label="Tables: the base of the logarithms that the values are" help="auto: as the format is known to have them">
            <option value="auto" selected="true">auto</option>
            <option value="2">2</option>
            <option value="10">10</option>
            <option value="e">e</option>
            <option value="no">no</option>
        </param>
    </xml>
    <xml name="keep_doubtful">
        <param argument="-keep_doubtful" type="boolean" truevalue="-keep_doubtful" falsevalue="" checked="false" label="Keep the proteins that the search engine rates as of low confidence"/>
    </xml>
    <xml name="sheet">
        <param argument="-sheet" type="text" value="" optional="true" label="Workbooks: the sheet that holds the data, by its name or number">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="repeats">
        <param argument="-repeats" type="select" optional="false" label="Tables: rows of the same prey and run are refused, added up (sum), or the largest is kept (max)">
            <option value="refuse" selected="true">refuse</option>
            <option value="sum">sum</option>
            <option value="max">max</option>
        </param>
    </xml>
    <xml name="keep_filled_in">
        <param argument="-keep_filled_in" type="boolean" truevalue="-keep_filled_in" falsevalue="" checked="false" label="Tables: take the values that seem to have been filled into gaps as measured"/>
    </xml>
    <xml name="exclude_runs">
        <param argument="-exclude_runs" type="text" area="true" value="" optional="true" label="Runs to leave out, by their names, their group or a pattern such as &quot;blank*&quot;" help="One on each line">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="bait_proteins">
        <param argument="-bait_proteins" type="text" area="true" value="" optional="true" label="Each bait's own gene or accession, as BAIT=PROTEIN, where its name does not show it" help="One on each line">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="min_peptides">
        <param argument="-min_peptides" type="integer" value="0" min="0" optional="false" label="Drop the preys that have fewer peptides in the whole study"/>
    </xml>
    <xml name="contaminant_prefix">
        <param argument="-contaminant_prefix" type="text" area="true" value="" optional="true" label="Drop the preys whose accession or gene starts with one of these" help="One on each line">
            <sanitizer sanitize="false"/>
            <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
        </param>
    </xml>
    <xml name="contaminant_list">
        <param argument="-contaminant_list" type="data" format="txt,tabular,tsv,csv,xlsx,fasta,fasta.gz" optional="true" label="Your own contaminants, which are dropped: a list of accessions or genes, or a FASTA"/>
    </xml>
    <xml name="alpha">
        <param argument="-alpha" type="float" value="0.05" min="0.0" max="1.0" optional="false" label="The error rate up to which a pair is significant"/>
    </xml>
    <xml name="permutations">
        <param argument="-permutations" type="integer" value="1000" min="1" optional="false" label="The most relabellings per bait; if there are no more, all are used"/>
    </xml>
    <xml name="seed">
        <param argument="-seed" type="integer" value="1" min="0" optional="false" label="Seed of the random steps"/>
    </xml>
    <xml name="force">
        <param argument="-force" type="boolean" truevalue="-force" falsevalue="" checked="false" label="Go ahead even where the tool refuses an analysis as meaningless"/>
    </xml>
</macros>
