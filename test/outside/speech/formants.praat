# Prints the time and the formants of each frame of "To Formant (burg)", with Praat's defaults.
form Formants
  sentence path
  natural count
  positive ceiling
endform
Read from file: path$
To Formant (burg): 0, count, ceiling, 0.025, 50
Down to Table: "no", "yes", 9, "no", 3, "no", 3, "no"
List: "no"
