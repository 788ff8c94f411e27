<?xml version='1.0' encoding='UTF-8'?>
<tool id="apms_tools_apmssimulate" name="APMSSimulate" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@">
    <description>simulates a pull-down study whose true interactors are known</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="topics"/>
    <expand macro="requirements"/>
    <version_command><![CDATA[APMSSimulate --version]]></version_command>
    <command detect_errors="exit_code"><![CDATA[
APMSSimulate
-baits '$baits'
-replicates '$replicates'
-controls '$controls'
-contaminants '$contaminants'
-interactors '$interactors'
-measure '$measure'
-distribution '$distribution'
-dispersion '$dispersion'
-depth_spread '$depth_spread'
$no_outlier
-seed '$advanced.seed'
-changed '$changed'
-fold_change '$fold_change'
-recovery '$recovery'
-batch_spread '$batch_spread'
$advanced.force
#if 'out' in str($extra_outputs).split(',')
    -out 'out.tsv'
#end if
#if 'out_truth' in str($extra_outputs).split(',')
    -out_truth 'out_truth.tsv'
#end if
#if 'out_design' in str($extra_outputs).split(',')
    -out_design 'out_design.tsv'
#end if
#if 'out_inter' in str($extra_outputs).split(',')
    -out_inter 'out_inter.txt'
#end if
#if 'out_bait' in str($extra_outputs).split(',')
    -out_bait 'out_bait.txt'
#end if
#if 'out_prey' in str($extra_outputs).split(',')
    -out_prey 'out_prey.txt'
#end if
#if 'out_idxml' in str($extra_outputs).split(',')
    -out_idxml 'out_idxml.idXML'
#end if
#if 'out_mztab' in str($extra_outputs).split(',')
    -out_mztab 'out_mztab.mzTab'
#end if
-threads "\${GALAXY_SLOTS:-1}"
]]></command>
    <inputs>
        <param argument="-baits" type="integer" value="1" min="1" optional="false" label="Number of baits"/>
        <param argument="-replicates" type="integer" value="3" min="1" optional="false" label="Runs per bait"/>
        <param argument="-controls" type="integer" value="3" min="0" optional="false" label="Control runs"/>
        <param argument="-contaminants" type="integer" value="400" min="1" optional="false" label="Contaminants per bait, of which 42.5% are single hits"/>
        <param argument="-interactors" type="integer" value="100" min="0" optional="false" label="True partners per bait, the bait's own protein among them"/>
        <param argument="-measure" type="select" optional="false" label="Spectral counts, intensities or Mascot-like scores">
            <option value="count" selected="true">count</option>
            <option value="intensity">intensity</option>
            <option value="score">score</option>
        </param>
        <param argument="-distribution" type="select" optional="false" label="The noise between runs">
            <option value="poisson" selected="true">poisson</option>
            <option value="negative_binomial">negative_binomial</option>
        </param>
        <param argument="-dispersion" type="float" value="0.1" min="0.0" max="100.0" optional="false" label="Of negative_binomial: variance = mean + dispersion x mean^2"/>
        <param argument="-depth_spread" type="float" value="0.4" min="0.0" max="3.0" optional="false" label="Standard deviation of the runs' log depth"/>
        <param argument="-no_outlier" type="boolean" truevalue="-no_outlier" falsevalue="" checked="false" label="Leave out the one extreme value in a control run"/>
        <param argument="-changed" type="integer" value="0" min="0" optional="false" label="Give each bait a mutant, with which so many of its partners change"/>
        <param argument="-fold_change" type="float" value="6.0" min="1.0" max="1000.0" optional="false" label="Mutants: the factor by which those partners are weaker or stronger"/>
        <param argument="-recovery" type="float" value="1.0" min="0.001" max="1000.0" optional="false" label="Give each bait a mutant, of which this share as much is recovered"/>
        <param argument="-batch_spread" type="float" value="0.0" min="0.0" max="3.0" optional="false" label="Mutants: standard deviation of a day's log effect on a protein"/>
        <param name="extra_outputs" type="select" multiple="true" optional="false" label="Outputs">
            <option value="out" selected="true">The study table</option>
            <option value="out_truth">Each pair's class, and whether it is an interactor</option>
            <option value="out_design">The design</option>
            <option value="out_inter">SAINT's interaction file</option>
            <option value="out_bait">SAINT's bait file</option>
            <option value="out_prey">SAINT's prey file</option>
            <option value="out_idxml">The spectra of all runs, with decoys, as idXML</option>
            <option value="out_mztab">The spectra of all runs, with decoys, as mzTab</option>
        </param>
        <section name="advanced" title="Advanced options">
            <expand macro="seed"/>
            <expand macro="force"/>
        </section>
    </inputs>
    <outputs>
        <data name="out" format="tabular" from_work_dir="out.tsv" label="${tool.name}">
            <filter>'out' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_truth" format="tabular" from_work_dir="out_truth.tsv" label="${tool.name}: truth">
            <filter>'out_truth' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_design" format="tabular" from_work_dir="out_design.tsv" label="${tool.name}: design">
            <filter>'out_design' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_inter" format="tabular" from_work_dir="out_inter.txt" label="${tool.name}: inter">
            <filter>'out_inter' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_bait" format="tabular" from_work_dir="out_bait.txt" label="${tool.name}: bait">
            <filter>'out_bait' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_prey" format="tabular" from_work_dir="out_prey.txt" label="${tool.name}: prey">
            <filter>'out_prey' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_idxml" format="idxml" from_work_dir="out_idxml.idXML" label="${tool.name}: idxml">
            <filter>'out_idxml' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
        <data name="out_mztab" format="mztab" from_work_dir="out_mztab.mzTab" label="${tool.name}: mztab">
            <filter>'out_mztab' in ([extra_outputs] if isinstance(extra_outputs, str) else extra_outputs or [])</filter>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="3">
            <param name="baits" value="2"/>
            <param name="replicates" value="2"/>
            <param name="controls" value="4"/>
            <param name="contaminants" value="40"/>
            <param name="interactors" value="10"/>
            <param name="extra_outputs" value="out,out_truth,out_design"/>
            <output name="out">
                <assert_contents>
                    <has_text_matching expression="(?m)(^|\t)BAIT2\t(.*\t)?bait\t(.*\t)?count(\t|$)"/>
                </assert_contents>
            </output>
            <output name="out_design">
                <assert_contents>
                    <has_text_matching expression="\A.*\n(.*\t(bait|control)\b.*\n){8}\Z"/>
                </assert_contents>
            </output>
            <output name="out_truth">
                <assert_contents>
                    <has_text_matching expression="\A((.*\n)*?.*\ttrue\b.*\n){20}"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Simulates a pull-down study whose true interactors are known.

The protein classes are modelled on those of the apmsWAPP paper: single hits, contaminants at three levels,
partners absent from the controls, and sticky partners. With ``-changed`` or ``-recovery`` it simulates baits
and their mutants instead. Ask for any of the outputs.

**Outputs**

- ``-out`` (optional): The study table.
- ``-out_truth`` (optional): Each pair's class, and whether it is an interactor.
- ``-out_design`` (optional): The design.
- ``-out_inter`` (optional): SAINT's interaction file.
- ``-out_bait`` (optional): SAINT's bait file.
- ``-out_prey`` (optional): SAINT's prey file.
- ``-out_idxml`` (optional): The spectra of all runs, with decoys, as idXML.
- ``-out_mztab`` (optional): The spectra of all runs, with decoys, as mzTab.
]]></help>
    <expand macro="citations">
        <citation type="doi">10.1021/pr401249b</citation>
    </expand>
</tool>
