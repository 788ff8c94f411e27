<?xml version='1.0' encoding='UTF-8'?>
<tool id="apms_tools_mspressoscore" name="MSpressoScore" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@">
    <description>rescores protein identifications with the abundance of their mRNA</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="topics"/>
    <expand macro="requirements"/>
    <version_command><![CDATA[MSpressoScore --version]]></version_command>
    <command detect_errors="exit_code"><![CDATA[
#set $files = [
    ('in', [$in]),
    ('mrna', [$mrna]),
    ('reference', [$reference]),
    ('model', [$model]),
]
@LINK_INPUTS@
MSpressoScore
${' '.join($linked)}
-decoys '$decoys'
-decoy_ratio '$advanced.decoy_ratio'
-prior '$advanced.prior'
-bins '$advanced.bins'
$advanced.keep_probability
-seed '$advanced.seed'
-without_mrna '$without_mrna'
$advanced.force
-out 'out.tsv'
#if 'out_id' in str($extra_outputs).split(',')
    -out_id 'out_id.idXML'
#end if
#if 'out_model' in str($extra_outputs).split(',')
    -out_model 'out_model.json'
#end if
-ini '$texts'
-threads "\${GALAXY_SLOTS:-1}"
]]></command>
    <configfiles>
        <configfile name="texts"><![CDATA[
#from xml.sax.saxutils import quoteattr
<PARAMETERS><NODE name="MSpressoScore"><NODE name="1">
    <ITEMLIST name="mrna_columns">
        #for $line in str($advanced.mrna_columns or '').splitlines()
            <LISTITEM value=${quoteattr($line.strip())}/>
        #end for
    </ITEMLIST>
</NODE></NODE></PARAMETERS>
]]></configfile>
    </configfiles>
    <inputs>
        <param argument="-in" type="data" format="idxml,protxml,mztab,mztab2,tabular,tsv,parquet,txt,csv,xlsx,xml" optional="false" label="Proteins with scores: idXML, protXML, mzTab, or a table of protein and probability"/>
        <param argument="-mrna" type="data" format="tabular,tsv,parquet,txt,csv,xlsx" optional="false" label="A table of protein and mRNA abundance, for all measured genes"/>
        <param argument="-reference" type="data" format="tabular,tsv,parquet,txt,csv,xlsx" optional="true" label="The proteins known to be present, one on each line"/>
        <param argument="-model" type="data" format="json" optional="true" label="An earlier -out_model, for a sample without a reference"/>
        <param argument="-decoys" type="select" optional="false" label="Where a decoy, which has no mRNA, gets that evidence: drawn from the targets', from the absent targets' (rand-target-neg), dealt out in their exact distribution (target), their least, or uniform">
            <option value="rand-target" selected="true">rand-target</option>
            <option value="rand-target-neg">rand-target-neg</option>
            <option value="target">target</option>
            <option value="min-target">min-target</option>
            <option value="rand-uniform">rand-uniform</option>
        </param>
        <param argument="-without_mrna" type="select" optional="false" label="Proteins whose mRNA was not measured: learn how often they are present, and rescore them too; or keep their probability, as the paper does">
            <option value="learn" selected="true">learn</option>
            <option value="keep">keep</option>
        </param>
        <param name="extra_outputs" type="select" multiple="true" optional="true" label="Further outputs">
            <option value="out_id">The identifications with the new protein scores</option>
            <option value="out_model">What was learnt, for -model</option>
        </param>
        <section name="advanced" title="Advanced options">
            <param argument="-mrna_columns" type="text" area="true" value="" optional="true" label="The columns of -mrna to average; none: all that hold numbers" help="One on each line">
                <sanitizer sanitize="false"/>
                <validator type="regex" message="Remove the control characters">^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$</validator>
            </param>
            <param argument="-decoy_ratio" type="float" value="1.0" min="0.001" optional="false" label="Decoy sequences per target sequence in the database"/>
            <param argument="-prior" type="float" value="0.6666666666666666" min="0.001" max="0.999" optional="false" label="The share of proteins that are present" help="It moves the probabilities, but not their order"/>
            <param argument="-bins" type="integer" value="20" min="2" optional="false" label="Bins of mRNA abundance in which the curve is learnt"/>
            <param argument="-keep_probability" type="boolean" truevalue="-keep_probability" falsevalue="" checked="false" label="Trust the input's probabilities, and fit no regression to them"/>
            <expand macro="seed"/>
            <expand macro="force"/>
        </section>
    </inputs>
    <outputs>
        <data name="out" format="tabular" from_work_dir="out.tsv" label="${tool.name} on ${on_string}"/>
        <data name="out_id" format="idxml" from_work_dir="out_id.idXML" label="${tool.name} on ${on_string}: id">
            <filter>'out_id' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_model" format="json" from_work_dir="out_model.json" label="${tool.name} on ${on_string}: model">
            <filter>'out_model' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="2">
            <param name="in" value="proteins.tsv"/>
            <param name="mrna" value="mrna.tsv"/>
            <param name="model" value="mspresso_model.json"/>
            <section name="advanced">
                <param name="keep_probability" value="true"/>
            </section>
            <param name="extra_outputs" value="out_id"/>
            <output name="out">
                <assert_contents>
                    <has_text_matching expression="(?m)(^|\t)P3\t(.*\t)?0\.6622\d*(\t|$)"/>
                </assert_contents>
            </output>
            <output name="out_id">
                <assert_contents>
                    <has_text_matching expression="accession=&quot;P3&quot; score=&quot;0\.6622"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Rescores protein identifications with the abundance of their mRNA.

A protein with abundant mRNA is likelier to be present, so a weak identification of it deserves more trust.
How much more is learnt from ``-reference`` or from the input's decoys, or taken from an earlier
``-out_model``. This comes before APMSImport: filter ``-out_id`` with IDFilter, and import the result.

**Inputs**

- ``-in``: Proteins with scores: idXML, protXML, mzTab, or a table of protein and probability.
- ``-mrna``: A table of protein and mRNA abundance, for all measured genes.
- ``-reference`` (optional): The proteins known to be present, one on each line.
- ``-model`` (optional): An earlier -out_model, for a sample without a reference.

**Outputs**

- ``-out``: The proteins with their new probability and error rates.
- ``-out_id`` (optional): The identifications with the new protein scores.
- ``-out_model`` (optional): What was learnt, for -model.
]]></help>
    <expand macro="citations">
        <citation type="doi">10.1093/bioinformatics/btp168</citation>
    </expand>
</tool>
