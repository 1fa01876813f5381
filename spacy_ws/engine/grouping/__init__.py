"""The stage that joins fine words into those that people would look up."""
