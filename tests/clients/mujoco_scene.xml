<mujoco model="paneless">
  <visual>
    <global offwidth="640" offheight="360"/>
    <quality shadowsize="2048" offsamples="4" numslices="20" numstacks="10"/>
    <headlight ambient=".3 .3 .3" diffuse=".35 .35 .35" specular="0 0 0"/>
    <map fogstart="1" fogend="4" haze=".15" shadowclip=".8"/>
    <rgba fog=".7 .75 .85 1" haze=".75 .82 .92 1"/>
  </visual>
  <statistic extent="2" center="0 0 .4"/>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1=".25 .45 .8" rgb2=".95 .95 1" width="64" height="64"/>
    <texture name="tiles" type="2d" builtin="checker" rgb1=".33 .42 .54" rgb2=".48 .57 .68" width="128" height="128"/>
    <texture name="crate" type="cube" builtin="flat" mark="cross" rgb1=".85 .55 .25" rgb2=".85 .55 .25"
             markrgb="1 1 1" width="64" height="64"/>
    <texture name="ball" type="cube" builtin="checker" rgb1=".9 .2 .2" rgb2="1 1 1" width="64" height="64"/>
    <material name="floor" texture="tiles" texrepeat="2 2" texuniform="true" reflectance=".25"/>
    <material name="crate" texture="crate"/>
    <material name="ball" texture="ball" specular=".8" shininess=".8"/>
    <material name="paint" rgba=".95 .75 .15 1" specular=".6" shininess=".6"/>
    <material name="steel" rgba=".3 .32 .36 1" specular="1" shininess=".9"/>
    <mesh name="gem" vertex=".16 0 0  -.16 0 0  0 .16 0  0 -.16 0  0 0 .24  0 0 -.24"/>
  </asset>
  <!-- No face lies in the floor, which is the clip plane of the reflections. -->
  <worldbody>
    <light directional="true" pos="-2 -.3 3" dir=".65 .1 -1" diffuse=".55 .55 .5"/>
    <light pos="1.5 -2 2" dir="-.7 1 -.9" cutoff="35" diffuse=".3 .3 .35" castshadow="false"/>
    <geom type="plane" size="0 0 .5" material="floor"/>
    <geom name="base" type="cylinder" pos="-.6 .2 .064" size=".22 .06" material="steel"/>
    <body pos="-.6 .2 .14" euler="0 15 -15">
      <joint axis="0 0 1"/>
      <geom type="capsule" fromto="0 0 0 0 0 .65" size=".075" material="paint"/>
      <body pos="0 0 .65" euler="0 70 0">
        <joint axis="0 1 0"/>
        <geom name="elbow" type="sphere" size=".1" material="steel"/>
        <geom type="capsule" fromto="0 0 0 0 0 .55" size=".055" material="paint"/>
        <body pos="0 0 .55" euler="0 85 0">
          <joint axis="0 1 0"/>
          <geom type="ellipsoid" size=".1 .07 .07" material="steel"/>
          <geom type="box" pos=".07 0 .13" size=".012 .03 .09" material="steel"/>
          <geom type="box" pos="-.07 0 .13" size=".012 .03 .09" material="steel"/>
        </body>
      </body>
    </body>
    <geom name="crate" type="box" pos=".25 .05 .174" euler="0 0 25" size=".17 .17 .17" material="crate"/>
    <geom name="ball" type="sphere" pos=".85 .1 .2" euler="20 30 0" size=".2" material="ball"/>
    <geom name="glass" type="box" pos=".65 -.4 .204" euler="0 0 10" size=".25 .015 .2" rgba=".4 .85 1 .35"/>
    <geom name="gem" type="mesh" mesh="gem" pos="-.12 -.55 .244" rgba=".3 .8 .45 1"/>
  </worldbody>
</mujoco>
