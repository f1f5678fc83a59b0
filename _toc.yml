format: jb-book
root: chapters/index
parts:
  - caption: The model
    numbered: 1
    chapters:
      - file: chapters/background
      - file: chapters/problem
      - file: chapters/notation
      - file: chapters/time-and-value
      - file: chapters/quality-costs
      - file: chapters/stock-costs
      - file: chapters/optimum
  - caption: The paper's results
    numbered: 1
    chapters:
      - file: chapters/results
      - file: chapters/replication
  - caption: The model put to the test
    numbered: 1
    chapters:
      - file: chapters/proof
      - file: chapters/simulation
      - file: chapters/capacity-and-penalties
      - file: chapters/counted-once
      - file: chapters/sensitivity
      - file: chapters/claims
      - file: chapters/when-to-use
  - caption: Your own numbers
    numbered: 1
    chapters:
      - file: chapters/explorer
      - file: chapters/your-parts
  - caption: "Beyond the paper: our extensions"
    numbered: 1
    chapters:
      - file: chapters/shortages
      - file: chapters/breakdowns
      - file: chapters/shared-cell
  - caption: For the teacher
    chapters:
      - file: chapters/teaching
      - file: chapters/problem-sheets
  - caption: Reference
    chapters:
      - file: chapters/glossary
      - file: chapters/formulas
      - file: chapters/reference
      - file: chapters/bibliography
