"""What turns a terrain into a picture: daylight, a viewpoint, and the places of plants."""
