"""The whole report, gathered from every topic, and the forms in which it is written."""
