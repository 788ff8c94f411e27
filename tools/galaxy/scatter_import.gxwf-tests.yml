- doc: Odd identifiers become run names, and a shared peptide is assigned by the whole study
  job:
    searches:
      class: Collection
      collection_type: list
      elements:
      - class: File
        identifier: -force
        path: test-data/ip1.idXML
      - class: File
        identifier: "5 \xB5g; it's $HOME"
        path: test-data/ip2.idXML
      - class: File
        identifier: ../../ctrl
        path: test-data/ctrl1.idXML
      - class: File
        identifier: ..
        path: test-data/ctrl2.idXML
    design:
      class: File
      path: test-data/odd_design.tsv
    psm_fdr: 0.01
  outputs:
    study:
      asserts:
      - that: has_text_matching
        expression: (?m)(^|\t)\-force\t(.*\t)?PARTNER\t(.*\t)?count\t(.*\t)?4(\t|$)
      - that: has_text_matching
        expression: "(?m)(^|\\t)5\\ \xB5g;\\ it's\\ \\$HOME\\t(.*\\t)?PARTNER\\t(.*\\t)?count\\t(.*\\t)?6(\\t|$)"
      - that: has_text_matching
        expression: (?m)(^|\t)\.\._\.\._ctrl\t(.*\t)?control\t(.*\t)?KERATIN\t(.*\t)?count\t(.*\t)?3(\t|$)
      - that: has_text_matching
        expression: (?m)(^|\t)_\t(.*\t)?control\t(.*\t)?KERATIN\t(.*\t)?count\t(.*\t)?4(\t|$)
    interactors:
      asserts:
      - that: has_text_matching
        expression: (?m)(^|\t)BAIT1\t(.*\t)?PARTNER\t(.*\t)?false\t(.*\t)?5\t(.*\t)?0(\t|$)
      - that: has_text_matching
        expression: (?m)(^|\t)BAIT1\t(.*\t)?KERATIN\t(.*\t)?2\.5\t(.*\t)?3\.5(\t|$)
