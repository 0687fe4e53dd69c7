# The paper's soccer task: whichever wing the teammate takes, the supporter takes the other.
frame: map
goals:
  goal_1: {position: [3.5, 2.0], support: goal_2}
  goal_2: {position: [3.5, -2.0], support: goal_1}
  goal_3: {position: [-3.5, -2.0], support: goal_4}
  goal_4: {position: [-3.5, 2.0], support: goal_3}
