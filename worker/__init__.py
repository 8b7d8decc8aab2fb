"""One job from bytes to artifacts, and running jobs durably."""
