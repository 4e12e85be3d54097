"""`simulate`: the error rates of the decoder on a channel."""
