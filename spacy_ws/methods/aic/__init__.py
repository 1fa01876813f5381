"""A linear SVM over contingency tables and their Akaike information criteria."""
