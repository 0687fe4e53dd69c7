<?xml version="1.0"?>
<!-- The soccer field, for Gazebo Classic and `gz sim`. Its measures are in config/soccer_field.yaml. -->
<sdf version="1.7" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:property name="classic" value="$(arg classic)"/>
  <xacro:property name="layout_file" value="$(arg layout)"/>
  <xacro:property name="layout" value="${xacro.load_yaml(layout_file)}"/>
  <xacro:property name="speed" value="$(arg speed)"/>
  <!-- `gz sim` sends /clock to every node at each step, so it takes fewer. -->
  <xacro:property name="step" value="${0.004 if classic else 0.01}"/>
  <xacro:property name="white" value="1 1 1 1"/>

  <xacro:macro name="paint" params="colour">
    <material><ambient>${colour}</ambient><diffuse>${colour}</diffuse></material>
  </xacro:macro>

  <xacro:macro name="visual_box" params="name x y z length width height colour yaw:=0">
    <visual name="${name}">
      <pose>${x} ${y} ${z} 0 0 ${yaw}</pose>
      <geometry><box><size>${length} ${width} ${height}</size></box></geometry>
      <xacro:paint colour="${colour}"/>
    </visual>
  </xacro:macro>

  <xacro:macro name="line" params="name x y length yaw">
    <xacro:visual_box name="${name}" x="${x}" y="${y}" z="0.001" yaw="${yaw}"
                      length="${length + 0.05}" width="0.05" height="0.002" colour="${white}"/>
  </xacro:macro>

  <xacro:macro name="centre_circle" params="k:=0">
    <xacro:if value="${k &lt; 24}">
      <xacro:line name="circle_${k}" x="${0.75 * cos(k * pi / 12)}" y="${0.75 * sin(k * pi / 12)}"
                  length="0.16" yaw="${k * pi / 12 + pi / 2}"/>
      <xacro:centre_circle k="${k + 1}"/>
    </xacro:if>
  </xacro:macro>

  <xacro:macro name="obstacles" params="kind colour k:=0">
    <xacro:if value="${k &lt; len(layout['boxes'][kind])}">
      <xacro:property name="box" value="${layout['boxes'][kind][k]}"/>
      <collision name="${kind}_${k}">
        <pose>${box[0]} ${box[1]} 0.2 0 0 0</pose>
        <geometry><box><size>${box[2]} ${box[3]} 0.4</size></box></geometry>
      </collision>
      <xacro:visual_box name="${kind}_${k}_visual" x="${box[0]}" y="${box[1]}" z="0.2"
                        length="${box[2]}" width="${box[3]}" height="0.4" colour="${colour}"/>
      <xacro:obstacles kind="${kind}" colour="${colour}" k="${k + 1}"/>
    </xacro:if>
  </xacro:macro>

  <xacro:include filename="robot.sdf.xacro"/>

  <world name="soccer">
    <physics name="default" type="ode">
      <max_step_size>${step}</max_step_size>
      <real_time_factor>${speed}</real_time_factor>
      <real_time_update_rate>${speed / step}</real_time_update_rate>
    </physics>
    <scene><ambient>0.6 0.6 0.6 1</ambient><shadows>false</shadows></scene>
    <light name="sun" type="directional">
      <diffuse>0.7 0.7 0.7 1</diffuse><direction>-0.3 0.3 -0.9</direction>
    </light>

    <xacro:if value="${classic}">
      <gui><camera name="overview"><pose>0 -8 7 0 0.78 1.5708</pose></camera></gui>
      <plugin name="gazebo_ros_state" filename="libgazebo_ros_state.so">
        <ros><namespace>/gazebo</namespace></ros>
        <update_rate>1</update_rate>
      </plugin>
    </xacro:if>
    <xacro:unless value="${classic}">
      <plugin name="gz::sim::systems::Physics" filename="gz-sim-physics-system"/>
      <plugin name="gz::sim::systems::UserCommands" filename="gz-sim-user-commands-system"/>
      <plugin name="gz::sim::systems::SceneBroadcaster" filename="gz-sim-scene-broadcaster-system"/>
      <plugin name="gz::sim::systems::Sensors" filename="gz-sim-sensors-system">
        <render_engine>ogre2</render_engine>
      </plugin>
    </xacro:unless>

    <model name="field">
      <static>true</static>
      <link name="field">
        <xacro:property name="length" value="${layout['pitch'][0]}"/>
        <xacro:property name="width" value="${layout['pitch'][1]}"/>
        <collision name="ground">
          <geometry><plane><normal>0 0 1</normal><size>20 20</size></plane></geometry>
        </collision>
        <xacro:visual_box name="grass" x="0" y="0" z="-0.01" height="0.02" colour="0.1 0.45 0.15 1"
                          length="${layout['size'][0]}" width="${layout['size'][1]}"/>
        <xacro:line name="touchline_left" x="0" y="${width / 2}" length="${length}" yaw="0"/>
        <xacro:line name="touchline_right" x="0" y="${-width / 2}" length="${length}" yaw="0"/>
        <xacro:line name="goal_line_ahead" x="${length / 2}" y="0" length="${width}" yaw="${pi / 2}"/>
        <xacro:line name="goal_line_behind" x="${-length / 2}" y="0" length="${width}" yaw="${pi / 2}"/>
        <xacro:line name="halfway_line" x="0" y="0" length="${width}" yaw="${pi / 2}"/>
        <xacro:centre_circle/>
        <xacro:obstacles kind="boards" colour="0.15 0.25 0.55 1"/>
        <xacro:obstacles kind="goal_frames" colour="${white}"/>
      </link>
    </model>

    <xacro:robot_model name="teammate" pose="$(arg teammate)" colour="0.95 0.95 0.95 1"/>
    <xacro:robot_model name="supporter" pose="$(arg supporter)" colour="1 0.35 0.8 1"/>
  </world>
</sdf>
