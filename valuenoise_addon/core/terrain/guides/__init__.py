"""Guides: the forms that an artist places, and the stages that make the land follow them."""
