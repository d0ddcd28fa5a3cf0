# SPDX-License-Identifier: GPL-2.0
#
# An OpenWrt package recipe that builds the checkout it is part of:
#
#   ln -s /path/to/kstp/scripts/packaging/openwrt package/kstp

include $(TOPDIR)/rules.mk
include $(INCLUDE_DIR)/kernel.mk

KSTP_TOP := $(realpath $(CURDIR)/../../..)

PKG_NAME := kstp
PKG_VERSION := $(shell cat $(KSTP_TOP)/scripts/packaging/version)
PKG_RELEASE := 1
PKG_LICENSE := GPL-2.0-only
PKG_LICENSE_FILES := COPYING
PKG_BUILD_PARALLEL := 1

include $(INCLUDE_DIR)/package.mk

define KernelPackage/kstp
  SUBMENU := Network Support
  TITLE := RSTP, MSTP and Rapid-PVST+ for the bridge
  DEPENDS := +kmod-crypto-hmac +kmod-crypto-md5
  FILES := $(PKG_BUILD_DIR)/kstp.ko
  AUTOLOAD := $(call AutoProbe,kstp)
endef

define Package/kstp
  SECTION := net
  CATEGORY := Network
  TITLE := Tool and UCI settings for kmod-kstp
  DEPENDS := +kmod-kstp +libmnl +libjson-c
  CONFLICTS := mstpd ustp
endef

define Package/kstp/conffiles
/etc/config/kstp
endef

define Build/Prepare
	mkdir -p $(PKG_BUILD_DIR)/scripts
	$(CP) $(addprefix $(KSTP_TOP)/,COPYING Kbuild include module) $(PKG_BUILD_DIR)/
	$(CP) $(KSTP_TOP)/scripts/kstpctl $(PKG_BUILD_DIR)/scripts/
endef

define Build/Compile
	+$(KERNEL_MAKE) $(PKG_JOBS) M="$(PKG_BUILD_DIR)" modules
	+$(MAKE) $(PKG_JOBS) -C $(PKG_BUILD_DIR)/scripts/kstpctl O=$(PKG_BUILD_DIR)/tool \
		CC="$(TARGET_CC)" CFLAGS="$(TARGET_CFLAGS)" \
		CPPFLAGS="$(TARGET_CPPFLAGS)" LDFLAGS="$(TARGET_LDFLAGS)"
endef

define Package/kstp/install
	$(INSTALL_DIR) $(addprefix $(1)/,sbin usr/sbin usr/libexec)
	$(INSTALL_DIR) $(addprefix $(1)/etc/,config hotplug.d/net init.d)
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/tool/kstpctl $(1)/usr/sbin/
	$(INSTALL_BIN) $(KSTP_TOP)/scripts/packaging/bridge-stp $(1)/sbin/
	$(INSTALL_BIN) ./files/kstp-uci $(1)/usr/libexec/
	$(INSTALL_BIN) ./files/kstp.init $(1)/etc/init.d/kstp
	$(INSTALL_DATA) ./files/hotplug.sh $(1)/etc/hotplug.d/net/50-kstp
	$(INSTALL_CONF) ./files/kstp.config $(1)/etc/config/kstp
endef

$(eval $(call KernelPackage,kstp))
$(eval $(call BuildPackage,kstp))
