"""The painters. Each is one function that runs on arrays and on node sockets alike.

A bump evaluates its noises three more times, so a painter asks for those first and gives them few
layers. `at.noise` takes a frequency per metre, a number of layers and a gain. `at.ramp` takes
{input: output} stops. Those were set by eye, and stay beside the feature that they draw.
"""
