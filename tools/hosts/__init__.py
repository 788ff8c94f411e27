"""What the suite tells the generators for KNIME, Galaxy, CWL, conda and the manual."""
