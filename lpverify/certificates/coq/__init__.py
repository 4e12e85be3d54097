"""Has Coq check a certificate. A wrong translation can only fail, or prove a claim that its file shows."""
