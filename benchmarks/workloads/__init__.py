"""Work that is measured on two releases, and so uses only public operators, properties and names.

A workload takes a `seed`, and gives its measures by name.
"""
