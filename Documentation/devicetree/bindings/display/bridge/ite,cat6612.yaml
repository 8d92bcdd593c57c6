# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/bridge/ite,cat6612.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: CAT6611 and CAT6612 HDMI transmitters

maintainers:
  - Linuxdrivers maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  The CAT6612 turns parallel RGB or YCbCr video of up to 165 MHz, and stereo
  I2S or S/PDIF audio, into HDMI 1.2 or DVI with HDCP 1.1. The monitor's DDC
  and HPD lines go to the chip. Its own I2C port runs at 100 kHz at most.
  The CAT6611 is the same, except that it cannot sample S/PDIF with MCLK.

properties:
  compatible:
    enum:
      - ite,cat6611
      - ite,cat6612

  reg:
    description: 0x4c with PCADR low, 0x4d with PCADR high.
    enum: [0x4c, 0x4d]

  interrupts:
    description:
      The INT pin, an output of either polarity. Prefer
      IRQ_TYPE_LEVEL_HIGH. The pin reverts to active low when the chip loses
      its registers, so that the loss itself then raises the interrupt.
    maxItems: 1

  drive-open-drain:
    type: boolean
    description:
      The INT pin is an open-drain output with a pull-up on the board, and not
      a push-pull one.

  reset-gpios:
    description: The SYSRSTN pin, active low.
    maxItems: 1

  ivdd-supply:
    description: 1.8 V for the core.

  ovdd-supply:
    description: 3.3 V for the I/O pins.

  avcc-supply:
    description: 3.3 V for the TMDS outputs.

  pvcc1-supply:
    description: 3.3 V for the PLL.

  '#sound-dai-cells':
    description: The cell is 0 for I2S and 1 for S/PDIF. Without one, I2S.
    enum: [0, 1]

  ite,direct-input:
    type: boolean
    description:
      The video comes straight from a digitiser or decoder, which dictates the
      timings, and not from a display controller.

  ite,spdif-mclk:
    type: boolean
    description:
      The MCLK pin gets 256 times the sample rate, to sample S/PDIF with.
      Otherwise, and always for I2S, the chip makes its own clock.

  ite,tmds-swing-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Raises the TMDS swing above what REXT sets, by about 0, 12, 24 or 35
      percent.
    maximum: 3
    default: 0

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: Parallel video input.

        properties:
          endpoint:
            $ref: /schemas/media/video-interfaces.yaml#
            unevaluatedProperties: false

            properties:
              bus-width:
                description: |
                  24: RGB, YCbCr 4:4:4 or YCbCr 4:2:2.
                  20: YCbCr 4:2:2.
                  18: RGB666, wired to the upper lines of each colour.
                  16: YCbCr 4:2:2. If ite,input-format is rgb, RGB565, wired
                      to the upper lines of each colour.
                  12: RGB or YCbCr 4:4:4 on both clock edges, or as 8.
                  8, 10: YCbCr 4:2:2 at twice the pixel clock.
                enum: [8, 10, 12, 16, 18, 20, 24]
                default: 24

              bus-type:
                description:
                  5 for separate syncs, 6 for syncs embedded in YCbCr 4:2:2.
                enum: [5, 6]
                default: 5

              pclk-sample:
                description:
                  The edge that latches the data; with two edges, the first.
                enum: [0, 1]
                default: 1

              data-enable-active:
                const: 1

              ite,input-format:
                $ref: /schemas/types.yaml#/definitions/string
                description:
                  What the source sends, if it cannot be negotiated. Otherwise
                  the first of these that fits the bus is preferred.
                enum: [rgb, yuv444, yuv422]

              ite,no-data-enable:
                type: boolean
                description:
                  The DE pin is not wired, so the chip derives it from HSYNC
                  and VSYNC. Not possible with two clock edges.

              ite,no-interlace:
                type: boolean
                description:
                  The source cannot send interlaced video on these lines.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: HDMI output, to a connector.

      port@2:
        $ref: /schemas/sound/audio-graph-port.yaml#
        unevaluatedProperties: false
        description: I2S input.

      port@3:
        $ref: /schemas/sound/audio-graph-port.yaml#
        unevaluatedProperties: false
        description: S/PDIF input.

    required:
      - port@0

required:
  - compatible
  - reg
  - ivdd-supply
  - ovdd-supply
  - avcc-supply
  - pvcc1-supply
  - ports

allOf:
  - $ref: /schemas/sound/dai-common.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: ite,cat6611
    then:
      properties:
        ite,spdif-mclk: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        hdmi@4d {
            compatible = "ite,cat6612";
            reg = <0x4d>;
            interrupt-parent = <&gpio>;
            interrupts = <17 IRQ_TYPE_LEVEL_HIGH>;
            reset-gpios = <&gpio 18 GPIO_ACTIVE_LOW>;
            ivdd-supply = <&reg_1v8>;
            ovdd-supply = <&reg_3v3>;
            avcc-supply = <&reg_3v3>;
            pvcc1-supply = <&reg_3v3>;
            #sound-dai-cells = <0>;

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;

                    endpoint {
                        remote-endpoint = <&display_out>;
                        bus-width = <24>;
                    };
                };

                port@1 {
                    reg = <1>;

                    endpoint {
                        remote-endpoint = <&connector_in>;
                    };
                };
            };
        };
    };

  - |
    /* A VGA-to-HDMI converter: a digitiser has no data enable to give. */
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        hdmi@4d {
            compatible = "ite,cat6612";
            reg = <0x4d>;
            ivdd-supply = <&reg_1v8>;
            ovdd-supply = <&reg_3v3>;
            avcc-supply = <&reg_3v3>;
            pvcc1-supply = <&reg_3v3>;
            ite,direct-input;

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;

                    endpoint {
                        remote-endpoint = <&digitiser_out>;
                        ite,no-data-enable;
                    };
                };
            };
        };
    };
