"""The segmentation methods. `catalogue` lists them."""
