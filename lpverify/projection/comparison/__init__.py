"""Are the projections of two formulations equal, nested or incomparable?"""
