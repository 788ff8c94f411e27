<?xml version='1.0' encoding='UTF-8'?>
<tool id="apms_tools_apmsreport" name="APMSReport" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@">
    <description>writes one HTML page that shows what was found, and whether to trust it</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="topics"/>
    <expand macro="requirements"/>
    <version_command><![CDATA[APMSReport --version]]></version_command>
    <command detect_errors="exit_code"><![CDATA[
#set $files = [
    ('in', $in),
    ('design', [$design]),
    ('preys', [$preys]),
    ('in_scores', $in_scores),
]
@LINK_INPUTS@
APMSReport
${' '.join($linked)}
-measure '$measure'
-psm_fdr '$advanced.psm_fdr'
-shared_peptides '$advanced.shared_peptides'
$advanced.keep_contaminants
-seed '$advanced.seed'
$advanced.force
-out 'out.html'
-ini '$texts'
-threads "\${GALAXY_SLOTS:-1}"
]]></command>
    <configfiles>
        <configfile name="texts"><![CDATA[
#from xml.sax.saxutils import quoteattr
<PARAMETERS><NODE name="APMSReport"><NODE name="1">
    <ITEMLIST name="control_baits">
        #for $line in str($advanced.control_baits or '').splitlines()
            <LISTITEM value=${quoteattr($line.strip())}/>
        #end for
    </ITEMLIST>
    <ITEM name="prey_column" value=${quoteattr(str($advanced.prey_column or ''))}/>
    <ITEM name="run_column" value=${quoteattr(str($advanced.run_column or ''))}/>
    <ITEMLIST name="value_columns">
        #for $line in str($advanced.value_columns or '').splitlines()
            <LISTITEM value=${quoteattr($line.strip())}/>
        #end for
    </ITEMLIST>
    <ITEM name="split_by" value=${quoteattr(str($split_by or ''))}/>
    <ITEM name="batch_column" value=${quoteattr(str($batch_column or ''))}/>
</NODE></NODE></PARAMETERS>
]]></configfile>
    </configfiles>
    <inputs>
        <expand macro="in"/>
        <expand macro="design"/>
        <expand macro="preys"/>
        <expand macro="measure"/>
        <expand macro="split_by"/>
        <expand macro="batch_column"/>
        <param argument="-in_scores" type="data" format="tabular,tsv,parquet" multiple="true" optional="false" label="Scores, best after FDRAdjust; the first table is the main one"/>
        <section name="advanced" title="Advanced options">
            <expand macro="psm_fdr"/>
            <expand macro="shared_peptides"/>
            <expand macro="keep_contaminants"/>
            <expand macro="control_baits"/>
            <expand macro="prey_column"/>
            <expand macro="run_column"/>
            <expand macro="value_columns"/>
            <expand macro="seed"/>
            <expand macro="force"/>
        </section>
    </inputs>
    <outputs>
        <data name="out" format="html" from_work_dir="out.html" label="${tool.name} on ${on_string}"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="in" value="matrix.tsv"/>
            <param name="design" value="matrix_design.tsv"/>
            <param name="in_scores" value="scores.tsv"/>
            <output name="out">
                <assert_contents>
                    <has_text_matching expression="5 proteins in 4 runs of 1 bait and 5 control"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Writes one HTML page that shows what was found, and whether to trust it.

Interactors and volcano plots, run quality with warnings, a dot plot and the network, the methods' agreement
and diagnostics, and a methods paragraph. The page works offline. Give as ``-in`` the study that the scorer
was given, so that its normalisation and filter are described too.

**Inputs**

- ``-in``: Study tables, search engines' tables or identifications; they are told apart by content.
- ``-design`` (optional): Which run is which: run, bait and role. Needed for raw files.
- ``-preys`` (optional): Lengths and gene names: a SAINT prey file or a FASTA.
- ``-in_scores``: Scores, best after FDRAdjust; the first table is the main one.

An input that takes several datasets also takes a list collection. Wherever the tool goes by the name of a
file, it sees the element's identifier.

**Outputs**

- ``-out``: The report.
]]></help>
    <expand macro="citations"/>
</tool>
