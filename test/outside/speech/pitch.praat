# Prints the time and the pitch of each frame of "To Pitch", 10 ms apart.
form Pitch
  sentence path
  positive floor
  positive ceiling
endform
Read from file: path$
To Pitch: 0.01, floor, ceiling
writeInfoLine: "time pitch"
frames = Get number of frames
for frame to frames
  time = Get time from frame number: frame
  pitch = Get value in frame: frame, "Hertz"
  appendInfoLine: time, " ", pitch
endfor
