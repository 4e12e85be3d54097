"""`lpverify map`: take a user's point from one formulation to another, and show the steps."""
